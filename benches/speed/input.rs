//! The files that are measured on.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use crate::kontakt::{file_container_head, instrument, zone};
use crate::{Outcome, run};

/// 24-bit stereo: a tone on each side over noise, decaying afresh every two seconds.
pub fn wav(path: &Path, rate: u32, seconds: u32, seed: u32) -> Outcome {
    let sample_format = hound::SampleFormat::Int;
    let spec =
        hound::WavSpec { channels: 2, sample_rate: rate, bits_per_sample: 24, sample_format };
    let mut noise = seed;
    let sample = |index: u32| {
        noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let time = f64::from(index / 2) / f64::from(rate);
        let tone = (time * f64::from(400 + 90 * seed + 7 * (index % 2))).sin();
        let value = (0.5 * tone + 0.1 * f64::from(noise.cast_signed()) / 2f64.powi(31))
            * (-2.0 * time).exp();
        (value * 8_388_607.0) as i32
    };
    let stretch: Vec<i32> = (0..4 * rate).map(sample).collect();
    let mut writer = hound::WavWriter::create(path, spec)?;
    for &sample in stretch.iter().cycle().take((2 * rate * seconds) as usize) {
        writer.write_sample(sample)?;
    }
    Ok(writer.finalize()?)
}

/// Fifteen different files of two seconds.
pub fn fifteen(rate: u32, extension: &str) -> Outcome<Vec<String>> {
    let make = |number: u32| {
        wav(Path::new(&format!("{number}.wav")), rate, 2, number)?;
        if extension != "wav" {
            run("sox", &format!("{number}.wav {number}.{extension}"))?;
        }
        Ok(format!("{number}.{extension}"))
    };
    (1..=15).map(make).collect()
}

pub fn description(name: &str, files: &[String], semitones: i32) -> String {
    format!("name = '{name}'\nfill = {files:?}\n[defaults]\ntranspose = {semitones}\n")
}

/// 15 drums of 127 velocity layers, each a sample of four seconds.
pub fn monolith(path: &Path) -> Outcome {
    wav(path, 44100, 4, 1)?;
    let sample = fs::read(path)?;
    let layers = (36..51).flat_map(|key| (1..=127).map(move |velocity| (key, velocity)));
    let (mut names, mut zones) = (Vec::new(), Vec::new());
    for (key, velocity) in layers {
        let name = format!("{key}-{velocity}.wav");
        zones.push(zone(0, &name, key, &format!("lowVelocity={velocity} highVelocity={velocity}")));
        names.push(name);
    }
    let patch = instrument(&zones);
    let samples = names.iter().map(|name| (name.as_str(), sample.len() as u64));
    let members: Vec<(&str, u64)> = samples.chain([("patch.nki", patch.len() as u64)]).collect();
    let mut file = File::create(path)?;
    file.write_all(&file_container_head(&members))?;
    names.iter().try_for_each(|_| file.write_all(&sample))?;
    Ok(file.write_all(&patch)?)
}

/// A folder for each drum, with `count` links to one file in all. Gives the bytes that they show.
pub fn pack(folder: &Path, count: u64) -> Outcome<u64> {
    let drums =
        ["Kick", "Snare", "Clap", "Rim", "HH Closed", "HH Open", "Tom", "Crash", "Ride", "Perc"];
    wav(Path::new("hit.wav"), 44100, 1, 1)?;
    for (number, drum) in (0..count).zip(drums.iter().cycle()) {
        fs::create_dir_all(folder.join(drum))?;
        fs::hard_link("hit.wav", folder.join(drum).join(format!("{drum} {number}.wav")))?;
    }
    Ok(count * fs::metadata("hit.wav")?.len())
}
