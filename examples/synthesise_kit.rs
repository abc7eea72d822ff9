//! Synthesises the samples of `kits/starter`: `cargo run --example synthesise_kit`.
//!
//! The voices follow the analogue drum machines: swept sines for skins, a cluster of square waves
//! for metal, and filtered noise for wires and hands.

use std::f64::consts::TAU;
use std::path::Path;

const RATE: f64 = 44_100.0;

/// A sound, as its value at a time in seconds. It is called for each frame in order.
type Voice = Box<dyn FnMut(f64) -> f64>;

fn main() -> Result<(), hound::Error> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("kits/starter/samples");
    std::fs::create_dir_all(&folder)?;
    let voices: [(&str, f64, Voice); 15] = [
        ("kick", 0.40, kick(52.0, 0.09)),
        ("kick_deep", 0.80, kick(44.0, 0.20)),
        ("snare", 0.28, snare(185.0, 0.055)),
        ("snare_tight", 0.18, snare(240.0, 0.032)),
        ("rim", 0.07, rim()),
        ("tom_high", 0.35, tom(196.0, 0.075)),
        ("tom_mid", 0.40, tom(147.0, 0.085)),
        ("tom_low", 0.45, tom(110.0, 0.10)),
        ("tom_floor", 0.55, tom(82.0, 0.12)),
        ("hat_closed", 0.09, metal(1.0, 7500.0, 0.016, 0.35)),
        ("hat_open", 0.55, metal(1.0, 7000.0, 0.12, 0.35)),
        ("clap", 0.30, clap()),
        ("crash", 1.50, metal(1.31, 3200.0, 0.34, 0.9)),
        ("splash", 0.80, metal(1.73, 4200.0, 0.17, 0.8)),
        ("ride", 1.30, ride()),
    ];
    for (name, seconds, voice) in voices {
        write(&folder.join(format!("{name}.wav")), seconds, voice)?;
    }
    Ok(())
}

/// Writes a voice at a peak of -3 dBFS, with its last quarter faded.
fn write(path: &Path, seconds: f64, mut voice: Voice) -> Result<(), hound::Error> {
    let times = (0..(seconds * RATE) as u32).map(|frame| f64::from(frame) / RATE);
    let samples: Vec<f64> =
        times.map(|t| voice(t) * (4.0 * (1.0 - t / seconds)).min(1.0)).collect();
    let scale = 0.707 * 32767.0 / samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: RATE as u32,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut writer = hound::WavWriter::create(path, spec)?;
    samples.iter().try_for_each(|sample| writer.write_sample((sample * scale).round() as i16))?;
    writer.finalize()
}

fn decay(t: f64, time_constant: f64) -> f64 {
    (-t / time_constant).exp()
}

/// A sine that starts `rise` Hz above `pitch` and falls to it.
fn skin(t: f64, pitch: f64, rise: f64, fall: f64) -> f64 {
    (TAU * (pitch * t + rise * fall * (1.0 - decay(t, fall)))).sin()
}

fn noise() -> impl FnMut() -> f64 {
    let mut state: u64 = 808;
    move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 32) as f64 / f64::from(1u32 << 31) - 1.0
    }
}

/// A state-variable filter, which gives its band-pass and high-pass outputs.
fn filter(cutoff: f64, q: f64) -> impl FnMut(f64) -> (f64, f64) {
    let g = (TAU / 2.0 * cutoff / RATE).tan();
    let (mut first, mut second) = (0.0, 0.0);
    move |input| {
        let high = (input - (1.0 / q + g) * first - second) / (1.0 + g / q + g * g);
        let band = g * high + first;
        first = g * high + band;
        second += 2.0 * g * band;
        (band, high)
    }
}

fn kick(pitch: f64, length: f64) -> Voice {
    let (mut noise, mut beater) = (noise(), filter(2500.0, 1.0));
    Box::new(move |t| {
        (1.8 * skin(t, pitch, 130.0, 0.018) * decay(t, length)).tanh()
            + 0.5 * beater(noise()).0 * decay(t, 0.004)
    })
}

fn tom(pitch: f64, length: f64) -> Voice {
    let (mut noise, mut stick) = (noise(), filter(1800.0, 0.8));
    Box::new(move |t| {
        let overtone = 0.25 * skin(t, 1.59 * pitch, 0.5 * pitch, 0.03) * decay(t, 0.4 * length);
        skin(t, pitch, 0.45 * pitch, 0.035) * decay(t, length)
            + overtone
            + 0.5 * stick(noise()).0 * decay(t, 0.008)
    })
}

fn snare(pitch: f64, length: f64) -> Voice {
    let (mut noise, mut wires) = (noise(), filter(3800.0, 0.45));
    Box::new(move |t| {
        let shell = skin(t, pitch, 70.0, 0.008) + 0.5 * skin(t, 1.78 * pitch, 70.0, 0.008);
        0.6 * shell * decay(t, 0.55 * length) + 3.2 * wires(noise()).0 * decay(t, length)
    })
}

fn rim() -> Voice {
    Box::new(|t| {
        (2.0 * ((TAU * 470.0 * t).sin() * decay(t, 0.009)
            + (TAU * 1680.0 * t).sin() * decay(t, 0.006)))
        .tanh()
    })
}

fn clap() -> Voice {
    let (mut noise, mut hands) = (noise(), filter(1250.0, 1.6));
    // Three hands a hundredth of a second apart, then the room.
    let envelope =
        |t: f64| if t < 0.03 { decay(t % 0.01, 0.003) } else { 0.8 * decay(t - 0.03, 0.05) };
    Box::new(move |t| hands(noise()).0 * envelope(t))
}

fn metal(tuning: f64, cutoff: f64, length: f64, hiss: f64) -> Voice {
    let (mut noise, mut first, mut second) = (noise(), filter(cutoff, 0.9), filter(cutoff, 0.7));
    Box::new(move |t| {
        let squares = [205.3, 304.4, 369.6, 522.7, 540.0, 800.0]
            .map(|hz| (TAU * hz * tuning * t).sin().signum());
        second(first(squares.iter().sum::<f64>() / 2.0 + hiss * noise()).1).1 * decay(t, length)
    })
}

fn ride() -> Voice {
    let mut wash = metal(1.48, 5200.0, 0.40, 0.12);
    Box::new(move |t| {
        let bell: f64 =
            [2470.0, 3330.0, 4410.0, 5230.0].iter().map(|hz| (TAU * hz * t).sin()).sum();
        wash(t) * (0.5 + decay(t, 0.02)) + 0.04 * bell * decay(t, 0.28)
    })
}
