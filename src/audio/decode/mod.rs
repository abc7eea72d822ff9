//! Audio files of every kind, told apart by content and decoded a stretch at a time.
//!
//! A container's file finds the audio and picks a [`Decoder`]; nothing else joins the two.

mod adpcm;
mod aiff;
pub mod chunks;
mod compressed;
mod downmix;
pub mod guard;
pub mod ksf;
mod ncw;
mod pcm;
mod wav;

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::Clip;
use crate::binary::{FormatError, Parsed};
use crate::files::Source;
use crate::limits;
use downmix::Downmix;

/// The extensions by which audio files are picked out of a folder.
pub const EXTENSIONS: &[&str] = &[
    "wav", "wave", "bwf", "rf64", "aif", "aiff", "aifc", "flac", "ogg", "oga", "mp3", "ncw", "ksf",
];

/// Frames decoded at a time where more than two channels have to be mixed down.
const DOWNMIX_BLOCK: u64 = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Wav,
    Aiff,
    Flac,
    Ogg,
    Mp3,
    Ncw,
    Ksf,
}

impl Kind {
    /// The kind of audio in `file`, and the file without any ID3 tag in front of it.
    pub fn of(file: &Source) -> Parsed<Option<(Self, Source)>> {
        let body = compressed::after_id3(file)?;
        let kind = match body.head(12)?[..] {
            [b'R', b'I', b'F', b'F' | b'X', _, _, _, _, b'W', b'A', b'V', b'E']
            | [b'R', b'F', b'6', b'4', ..]
            | [b'B', b'W', b'6', b'4', ..] => Self::Wav,
            [b'F', b'O', b'R', b'M', _, _, _, _, b'A', b'I', b'F', b'F' | b'C'] => Self::Aiff,
            [b'f', b'L', b'a', b'C', ..] => Self::Flac,
            [b'O', b'g', b'g', b'S', ..] => Self::Ogg,
            [0x01, 0xA8, 0x9E, 0xD6, ..] => Self::Ncw,
            [b'S', b'M', b'P', b'1', ..] | [b'S', b'D', b'D', b'1', ..] => Self::Ksf,
            // Eleven sync bits, any version, layer 3.
            [0xFF, second, ..] if second & 0xE6 == 0xE2 => Self::Mp3,
            _ if body.len() < file.len() => Self::Mp3,
            _ => return Ok(None),
        };
        Ok(Some((kind, body)))
    }
}

/// Whether the file at `path` begins as audio does.
pub fn is_audio(path: &Path) -> bool {
    matches!(Source::open(path).and_then(|file| Kind::of(&file)), Ok(Some(_)))
}

/// Decodes one stream of audio.
trait Decoder: Send {
    /// Appends `frames` to `planes`, one plane to a channel. Damage may make it fewer.
    fn decode(&mut self, frames: Range<u64>, planes: &mut [Vec<f32>]) -> Parsed<()>;
}

/// What a container says of its audio.
struct Stream {
    rate: f64,
    channels: usize,
    /// Speaker positions as WAV gives them, or 0 if they are not known.
    speakers: u32,
    frames: u64,
    /// The file holds less than it says it does.
    cut_short: bool,
    /// The loop that the file itself marks.
    own_loop: Option<Range<u64>>,
    decoder: Box<dyn Decoder>,
}

impl Stream {
    fn new(decoder: impl Decoder + 'static, rate: f64, channels: usize, frames: u64) -> Self {
        Self {
            rate,
            channels,
            speakers: 0,
            frames,
            cut_short: false,
            own_loop: None,
            decoder: Box::new(decoder),
        }
    }
}

/// Checks a channel count before anything is computed from it.
fn channel_count(stated: impl Into<u64>) -> Parsed<usize> {
    match stated.into() {
        0 => Err(FormatError::damaged("it states no channels", 0)),
        count if count > limits::CHANNELS as u64 => {
            Err(FormatError::over_limit("channels", limits::CHANNELS))
        }
        count => Ok(count as usize),
    }
}

/// An open audio file.
pub struct Sound {
    stream: Stream,
    warned: bool,
}

impl Sound {
    pub fn open(path: &Path) -> Parsed<Self> {
        Self::open_split(path, &[])
    }

    /// As [`open`](Self::open), where `parts` are the further files of a split KSF.
    pub fn open_split(path: &Path, parts: &[PathBuf]) -> Parsed<Self> {
        let file = Source::open(path)?;
        match Kind::of(&file)? {
            // A KSF's audio may lie in the files around it.
            Some((Kind::Ksf, _)) => ksf::Ksf::open(path, parts)?.played(),
            found => Self::of_kind(found),
        }
    }

    pub fn from_source(file: &Source) -> Parsed<Self> {
        Self::of_kind(Kind::of(file)?)
    }

    fn of_kind(found: Option<(Kind, Source)>) -> Parsed<Self> {
        let Some((kind, body)) = found else {
            let help = "trekkit reads WAV, AIFF, FLAC, Ogg Vorbis, MP3, NCW and KSF";
            return Err(FormatError::refused("this is not an audio file of a known kind", help));
        };
        Self::new(guard::contain(|| match kind {
            Kind::Wav => wav::open(&body),
            Kind::Aiff => aiff::open(&body),
            Kind::Ncw => ncw::open(&body),
            Kind::Ksf => ksf::Ksf::standalone(&body).map(|sample| sample.played_stream()),
            Kind::Flac | Kind::Ogg | Kind::Mp3 => compressed::open(&body, kind),
        })?)
    }

    fn new(stream: Stream) -> Parsed<Self> {
        if !limits::SAMPLE_RATE.contains(&stream.rate) {
            let (low, high) = limits::SAMPLE_RATE.into_inner();
            let rate = stream.rate as u64;
            let what = format!(
                "a sample rate of {rate} Hz is outside trekkit's limits of {low} to {high} Hz"
            );
            return Err(FormatError::unsupported(what));
        }
        if stream.frames == 0 {
            let why = if stream.cut_short {
                "the file is cut short before its audio"
            } else {
                "the file holds no audio"
            };
            return Err(FormatError::unsupported(why));
        }
        Ok(Self { stream, warned: false })
    }

    pub fn rate(&self) -> f64 {
        self.stream.rate
    }

    pub fn frames(&self) -> u64 {
        self.stream.frames
    }

    pub fn own_loop(&self) -> Option<Range<u64>> {
        self.stream.own_loop.clone()
    }

    pub fn seconds(&self) -> f64 {
        self.frames() as f64 / self.rate()
    }

    /// Decodes `frames`, of which at least one must be there. More than two channels become two.
    pub fn read(&mut self, frames: Range<u64>) -> Parsed<Clip> {
        let clip = self.read_some(frames)?;
        if clip.frames() == 0 {
            return Err(FormatError::unsupported(
                "the file is damaged or cut short before the audio that is needed",
            ));
        }
        Ok(clip)
    }

    /// Decodes as many of `frames` as there are.
    pub fn read_some(&mut self, frames: Range<u64>) -> Parsed<Clip> {
        let stream = &mut self.stream;
        let end = frames.end.min(stream.frames);
        let frames = frames.start.min(end)..end;
        let wanted = frames.end - frames.start;
        if wanted > limits::DECODED_FRAMES {
            return Err(FormatError::over_limit("frames for one pad", limits::DECODED_FRAMES));
        }
        let mut clip = Clip::empty(stream.rate, stream.channels.min(2));
        guard::contain(|| {
            if stream.channels <= 2 {
                return stream.decoder.decode(frames, &mut clip.channels);
            }
            let downmix = Downmix::new(stream.channels, stream.speakers);
            let mut planes = vec![Vec::new(); stream.channels];
            for start in frames.step_by(DOWNMIX_BLOCK as usize) {
                stream.decoder.decode(start..end.min(start + DOWNMIX_BLOCK), &mut planes)?;
                downmix.drain(&mut planes, &mut clip.channels);
            }
            Ok(())
        })?;
        stream.cut_short |= (clip.frames() as u64) < wanted;
        Ok(clip)
    }

    /// What was wrong with the file, though it could be used. It is given out once.
    pub fn take_warning(&mut self) -> Option<&'static str> {
        let due = self.stream.cut_short && !self.warned;
        self.warned |= due;
        due.then_some("the file is cut short or damaged; the audio that it still holds is used")
    }
}

/// A float from a file as a sample. Overs are kept, but not values that would poison a filter.
fn sane(sample: f32) -> f32 {
    const HIGHEST: f32 = (1u64 << 32) as f32;
    if sample.is_finite() { sample.clamp(-HIGHEST, HIGHEST) } else { 0.0 }
}

/// Appends to `planes` the part of a decoded block that lies within `wanted`.
///
/// The block is interleaved and starts at frame `first`.
fn append_block(block: &[f32], first: u64, wanted: &Range<u64>, planes: &mut [Vec<f32>]) {
    let channels = planes.len();
    let skip = wanted.start.saturating_sub(first) as usize;
    let end = wanted.end.saturating_sub(first) as usize;
    for (channel, plane) in planes.iter_mut().enumerate() {
        plane.extend(
            block.chunks_exact(channels).take(end).skip(skip).map(|frame| sane(frame[channel])),
        );
    }
}
