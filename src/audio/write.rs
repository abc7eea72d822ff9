//! Clips as WAV files, for samples that trekkit converts or mixes.

use std::io::Cursor;

use hound::{SampleFormat, WavSpec, WavWriter};

use super::Clip;

/// `clip` as a WAV file, in the smallest format that loses nothing.
pub fn to_wav(clip: &Clip) -> Vec<u8> {
    write(clip).expect("a clip of bounded length can be written to memory")
}

fn write(clip: &Clip) -> hound::Result<Vec<u8>> {
    let integer_bits = [16, 24].into_iter().find(|&bits| clip.fits(bits));
    let spec = WavSpec {
        channels: clip.channels.len() as u16,
        sample_rate: clip.rate.round() as u32,
        bits_per_sample: integer_bits.unwrap_or(32) as u16,
        sample_format: if integer_bits.is_some() { SampleFormat::Int } else { SampleFormat::Float },
    };
    let mut file = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut file, spec)?;
    for frame in 0..clip.frames() {
        for channel in &clip.channels {
            match integer_bits {
                Some(bits) => {
                    writer.write_sample((channel[frame] * (1 << (bits - 1)) as f32) as i32)?
                }
                None => writer.write_sample(channel[frame])?,
            }
        }
    }
    writer.finalize()?;
    Ok(file.into_inner())
}
