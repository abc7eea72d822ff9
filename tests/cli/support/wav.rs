//! WAV files built byte by byte, so that they can be as odd as real ones.

pub fn chunk(tag: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [tag, &(body.len() as u32).to_le_bytes()[..], body].concat()
}

pub fn riff(chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(b"RIFF", &[b"WAVE".to_vec(), chunks.concat()].concat())
}

pub fn format(codec: u16, channels: usize, rate: u32, bytes: usize, bits: u16) -> Vec<u8> {
    let align = (channels * bytes) as u32;
    let words = [
        u32::from(codec) | (channels as u32) << 16,
        rate,
        rate.wrapping_mul(align),
        align | u32::from(bits) << 16,
    ];
    words.map(u32::to_le_bytes).concat()
}

fn file<const N: usize>(
    codec: u16,
    rate: u32,
    channels: &[Vec<f64>],
    encode: fn(f64) -> [u8; N],
) -> Vec<u8> {
    let data: Vec<u8> = (0..channels[0].len())
        .flat_map(|n| channels.iter().flat_map(move |c| encode(c[n])))
        .collect();
    riff(&[
        chunk(b"fmt ", &format(codec, channels.len(), rate, N, 8 * N as u16)),
        chunk(b"data", &data),
    ])
}

pub fn pcm16(rate: u32, channels: &[Vec<f64>]) -> Vec<u8> {
    file(1, rate, channels, |sample| ((sample * 32768.0).round() as i16).to_le_bytes())
}

pub fn float(rate: u32, channels: &[Vec<f64>]) -> Vec<u8> {
    file(3, rate, channels, |sample| (sample as f32).to_le_bytes())
}

/// Mono at 48 kHz, with exactly these values.
pub fn steps(values: &[i16]) -> Vec<u8> {
    pcm16(48000, &[values.iter().map(|&value| f64::from(value) / 32768.0).collect()])
}
