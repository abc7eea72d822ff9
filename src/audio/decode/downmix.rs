//! More than two channels into stereo.

use std::f32::consts::FRAC_1_SQRT_2;

/// The left-hand speakers among the bits of a WAV channel mask: front, back, front of centre,
/// side, top front and top back.
const LEFT: u32 = 0x1 | 0x10 | 0x40 | 0x200 | 0x1000 | 0x8000;
const RIGHT: u32 = 0x2 | 0x20 | 0x80 | 0x400 | 0x4000 | 0x2_0000;

/// Each channel's weight on the left and on the right.
pub struct Downmix(Vec<[f32; 2]>);

impl Downmix {
    /// No channel is dropped, since in a drum sample each is likely to be a microphone.
    pub fn new(channels: usize, speakers: u32) -> Self {
        let speakers = match channels {
            _ if speakers.count_ones() as usize >= channels => speakers,
            3 => 0x7,
            5 => 0x37,
            6 => 0x3F,
            7 => 0x70F,
            8 => 0x63F,
            _ => 0,
        };
        let mut positions = (0..32).map(|bit| 1 << bit).filter(|position| speakers & position != 0);
        let weights: Vec<[f32; 2]> = (0..channels)
            // Channels with no position are taken as pairs.
            .map(|channel| match positions.next().unwrap_or(1 << (channel % 2)) {
                position if position & LEFT != 0 => [1.0, 0.0],
                position if position & RIGHT != 0 => [0.0, 1.0],
                _ => [FRAC_1_SQRT_2; 2],
            })
            .collect();
        // Scaled so that the mix cannot pass full scale.
        let total = |side: usize| weights.iter().map(|pair| pair[side]).sum::<f32>();
        let scale = total(0).max(total(1));
        Self(weights.iter().map(|pair| pair.map(|weight| weight / scale)).collect())
    }

    /// Appends the mix of `planes` to `stereo`, and empties them.
    pub fn drain(&self, planes: &mut [Vec<f32>], stereo: &mut [Vec<f32>]) {
        for (side, output) in stereo.iter_mut().enumerate() {
            let start = output.len();
            output.resize(start + planes[0].len(), 0.0);
            for (plane, weights) in planes.iter().zip(&self.0) {
                output[start..]
                    .iter_mut()
                    .zip(plane)
                    .for_each(|(sum, sample)| *sum += weights[side] * sample);
            }
        }
        planes.iter_mut().for_each(Vec::clear);
    }
}
