//! Where the hits of a loop begin.
//!
//! A hit is found where some frequency bands rise well above all that they have lately held, which
//! the tail of an earlier hit never does. That is good to about 10 ms. It is then placed to the
//! frame, at the point where the audio stops being predictable from what came before.

use std::ops::Range;

use super::Clip;
use super::spectrum::{Spectrum, hann};

/// The analysis window, in seconds, before it is rounded up to a power of two.
const WINDOW: f64 = 0.016;
const HOPS_PER_WINDOW: usize = 8;
/// How long a band's earlier level counts against a rise, in seconds. It spans a cycle of the
/// lowest kick, and the bursts of a clap.
const MEMORY: f64 = 0.035;
/// Hits closer than this many seconds are one, as the two strokes of a flam are.
const SHORTEST_GAP: f64 = 0.045;
/// What lies this many dB below the loudest band of the loop is not heard.
const FLOOR_DB: f32 = 66.0;
/// The rise in dB that noise can make in a band of one bin. Wider bands are steadier.
const CHANCE_DB: f32 = 8.0;
/// The rise in dB beyond chance, summed over the bands, that makes a hit.
const THRESHOLD_DB: f32 = 6.0;
/// Past samples from which the next is predicted.
const ORDER: usize = 24;

#[derive(Clone, Copy, Debug)]
pub struct Onset {
    pub frame: usize,
    /// The power that the hit adds, in dB on a scale of the clip's own.
    pub strength: f32,
}

/// The hits in `clip`, in order.
pub fn onsets(clip: &Clip) -> Vec<Onset> {
    let frames = |seconds: f64| (seconds * clip.rate) as usize;
    let window = frames(WINDOW).next_power_of_two().max(4 * HOPS_PER_WINDOW);
    let hop = window / HOPS_PER_WINDOW;
    let rises = Bands::measure(clip, window).rises(frames(MEMORY) / hop + 1);

    let gap = frames(SHORTEST_GAP);
    let mut found: Vec<Onset> = Vec::new();
    for (step, rise) in rises.iter().enumerate().filter(|(_, rise)| rise.db >= THRESHOLD_DB) {
        let near = &rises[step.saturating_sub(HOPS_PER_WINDOW)..];
        if near.iter().take(2 * HOPS_PER_WINDOW + 1).any(|other| other.db > rise.db) {
            continue;
        }
        // Step n looks at the window that ends at frame n × hop.
        let end = (step * hop).min(clip.frames());
        let frame = first_surprise(clip, end.saturating_sub(window + 2 * hop)..end, 2 * window);
        let strength = 10.0 * rise.power.log10();
        match found.last_mut() {
            Some(last) if frame < last.frame + gap => last.strength = last.strength.max(strength),
            _ if frame + window / 2 > clip.frames() => {}
            _ => found.push(Onset { frame, strength }),
        }
    }
    found
}

/// The power in bands of about a third of an octave, step by step.
struct Bands {
    bins: Vec<Range<usize>>,
    steps: Vec<Vec<f32>>,
}

#[derive(Clone, Copy, Default)]
struct Rise {
    db: f32,
    power: f32,
}

impl Bands {
    fn measure(clip: &Clip, window: usize) -> Self {
        let top = (window / 2).min((20_000.0 * window as f64 / clip.rate) as usize);
        let wider = |band: &Range<usize>| Some(band.end..top.min(band.end + 1 + band.end / 4));
        let bins: Vec<Range<usize>> =
            std::iter::successors(Some(1..2), wider).take_while(|band| !band.is_empty()).collect();

        let (mut spectrum, shape) = (Spectrum::new(window), hann(window));
        let mut step = |end: usize| {
            let mut powers = vec![0.0; bins.len()];
            for channel in &clip.channels {
                let lead = std::iter::repeat_n(&0.0, window.saturating_sub(end));
                let samples = lead.chain(&channel[end.saturating_sub(window)..end]);
                let power = spectrum.of(samples.zip(&shape).map(|(sample, gain)| sample * gain));
                for (sum, band) in powers.iter_mut().zip(&bins) {
                    *sum += power[band.clone()].iter().sum::<f32>();
                }
            }
            powers
        };
        let steps = (0..=clip.frames()).step_by(window / HOPS_PER_WINDOW).map(&mut step).collect();
        Self { bins, steps }
    }

    /// How far each step stands above the `memory` steps that lie half a window before it.
    fn rises(&self, memory: usize) -> Vec<Rise> {
        let loudest = self.steps.iter().flatten().copied().fold(f32::MIN_POSITIVE, f32::max);
        let floor = loudest * 10f32.powf(-FLOOR_DB / 10.0);
        let rise = |(index, step): (usize, &Vec<f32>)| {
            let until = index.saturating_sub(HOPS_PER_WINDOW / 2);
            let past = &self.steps[until.saturating_sub(memory)..until];
            let mut rise = Rise::default();
            for (band, (&now, bins)) in step.iter().zip(&self.bins).enumerate() {
                let before = past.iter().map(|step| step[band]).fold(floor, f32::max);
                if now > before {
                    let chance = CHANCE_DB / (bins.len() as f32).powf(0.4);
                    rise.db += (10.0 * (now / before).log10() - chance).max(0.0);
                    rise.power += now - before;
                }
            }
            rise
        };
        self.steps.iter().enumerate().map(rise).collect()
    }
}

/// The frame in `span` at which a predictor, fitted to the `history` frames before it, starts to fail.
fn first_surprise(clip: &Clip, span: Range<usize>, history: usize) -> usize {
    let mut errors = vec![0.0; span.len()];
    for channel in &clip.channels {
        let weights = predictor(&channel[span.start.saturating_sub(history)..span.start]);
        for (error, frame) in errors.iter_mut().zip(span.clone()) {
            let past = channel[..frame].iter().rev().zip(&weights);
            let predicted: f64 = past.map(|(&sample, weight)| f64::from(sample) * weight).sum();
            *error += (f64::from(channel[frame]) - predicted).powi(2);
        }
    }
    let total: f64 = errors.iter().sum();
    // Whatever is 40 dB below the hit is as good as silence, however it varies.
    let floor = 1e-4 * total / span.len() as f64 + f64::MIN_POSITIVE;
    // The clip is taken to follow silence, so that a hit can lie on its very first frame.
    let lead = if span.start == 0 { history } else { 0 };

    // The split into a quiet part and a loud one under which the errors are likeliest.
    let (mut best, mut before) = ((f64::INFINITY, 0), 0.0);
    for (split, error) in errors.iter().enumerate() {
        let (quiet, loud) = ((lead + split).max(1) as f64, (span.len() - split) as f64);
        let (low, high) = (before / quiet + floor, (total - before) / loud + floor);
        let cost = quiet * low.ln() + loud * high.ln();
        if high > low && cost < best.0 {
            best = (cost, split);
        }
        before += error;
    }
    span.start + best.1
}

/// Linear prediction by the Levinson-Durbin recursion. The latest sample's weight comes first.
fn predictor(history: &[f32]) -> Vec<f64> {
    let shaped: Vec<f64> =
        history.iter().zip(hann(history.len())).map(|(x, gain)| f64::from(x * gain)).collect();
    let correlation: Vec<f64> = (0..=ORDER)
        .map(|lag| shaped.iter().zip(shaped.iter().skip(lag)).map(|(a, b)| a * b).sum())
        .collect();
    // A little white noise keeps the recursion stable on a pure tone, and on silence.
    let mut error = correlation[0] * (1.0 + 1e-6) + f64::MIN_POSITIVE;
    let mut weights: Vec<f64> = Vec::new();
    for order in 1..=ORDER {
        let explained: f64 =
            weights.iter().zip(correlation[..order].iter().rev()).map(|(w, r)| w * r).sum();
        let reflection = (correlation[order] - explained) / error;
        let mirrored = weights.iter().zip(weights.iter().rev());
        weights = mirrored.map(|(w, m)| w - reflection * m).chain([reflection]).collect();
        error *= 1.0 - reflection * reflection;
    }
    weights
}
