//! Test signals, and measurements of 48 kHz audio.

use std::f64::consts::TAU;

pub fn db(ratio: f64) -> f64 {
    20.0 * ratio.log10()
}

pub fn tone(rate: u32, hz: f64, seconds: f64, level_db: f64) -> Vec<f64> {
    let amplitude = 10f64.powf(level_db / 20.0);
    (0..(seconds * f64::from(rate)).round() as u32)
        .map(|n| amplitude * (TAU * hz * f64::from(n) / f64::from(rate)).sin())
        .collect()
}

/// Repeatable white noise from -1 to 1.
pub fn noise(seed: u64) -> impl Iterator<Item = f64> {
    let next = |state: &u64| {
        Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407))
    };
    std::iter::successors(Some(seed), next)
        .skip(2)
        .map(|state| (state >> 32) as f64 / 2_147_483_648.0 - 1.0)
}

pub fn rms(samples: &[f64]) -> f64 {
    (samples.iter().map(|s| s * s).sum::<f64>() / samples.len() as f64).sqrt()
}

pub fn middle(samples: &[f64]) -> &[f64] {
    &samples[samples.len() / 4..samples.len() * 3 / 4]
}

/// A least-squares fit of one sine: its level in dBFS, and all else relative to it (THD+N).
pub fn fit(samples: &[f64], hz: f64) -> (f64, f64) {
    let basis: Vec<(f64, f64)> =
        (0..samples.len()).map(|n| (TAU * hz * n as f64 / 48000.0).sin_cos()).collect();
    let sum = |term: fn(f64, f64, f64) -> f64| {
        basis.iter().zip(samples).map(|(&(s, c), &x)| term(s, c, x)).sum::<f64>()
    };
    let (ss, cc, sc) = (sum(|s, _, _| s * s), sum(|_, c, _| c * c), sum(|s, c, _| s * c));
    let (xs, xc) = (sum(|s, _, x| s * x), sum(|_, c, x| c * x));
    let (a, b) =
        ((xs * cc - xc * sc) / (ss * cc - sc * sc), (xc * ss - xs * sc) / (ss * cc - sc * sc));
    let rest: Vec<f64> = basis.iter().zip(samples).map(|((s, c), x)| x - a * s - b * c).collect();
    (db(a.hypot(b)), db(rms(&rest) * 2f64.sqrt() / a.hypot(b)))
}

/// The frequency of a pure tone, from its rising zero crossings.
pub fn frequency(samples: &[f64]) -> f64 {
    let rising =
        middle(samples).windows(2).enumerate().filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
    let times: Vec<f64> =
        rising.map(|(n, pair)| n as f64 + pair[0] / (pair[0] - pair[1])).collect();
    48000.0 * (times.len() - 1) as f64 / (times[times.len() - 1] - times[0])
}

pub fn cents(hz: f64, reference: f64) -> f64 {
    1200.0 * (hz / reference).log2()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}
