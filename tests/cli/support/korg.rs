//! Korg files for the forms of which no real file is at hand, built from the documents.

pub fn chunk(tag: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [tag, &(body.len() as u32).to_be_bytes()[..], body].concat()
}

/// Padded with spaces. A side mark takes the last two columns.
fn field(name: &str, width: usize) -> Vec<u8> {
    let (name, mark) = name.split_at(if name.ends_with("-L") || name.ends_with("-R") {
        name.len() - 2
    } else {
        name.len()
    });
    format!("{name:0$}{mark}", width - mark.len()).into_bytes()
}

pub const ONE_SHOT: u8 = 0x80;

#[derive(Clone)]
pub struct Ksf {
    pub name: &'static str,
    pub rate: u32,
    pub attributes: u8,
    pub bits: u8,
    /// Start, loop start and end.
    pub points: [u32; 3],
    pub data: Vec<u8>,
}

impl Ksf {
    pub fn new(name: &'static str, values: &[i16]) -> Self {
        let data = values.iter().flat_map(|value| value.to_be_bytes()).collect();
        Self {
            name,
            rate: 48000,
            attributes: ONE_SHOT,
            bits: 16,
            points: [0, 0, values.len() as u32 - 1],
            data,
        }
    }

    pub fn tone(name: &'static str, hz: f64) -> Self {
        Self::new(
            name,
            &super::signal::tone(48000, hz, 0.2, -6.0)
                .iter()
                .map(|x| (x * 32768.0) as i16)
                .collect::<Vec<_>>(),
        )
    }

    fn head(&self) -> Vec<u8> {
        let [start, loop_start, end] = self.points;
        let points = [start, start, loop_start, end].map(u32::to_be_bytes).concat();
        [chunk(b"SMP1", &[field(self.name, 16), points].concat()), chunk(b"SNO1", &[0; 4])].concat()
    }

    fn format(&self, bytes: usize) -> Vec<u8> {
        let frames = (8 * bytes / usize::from(self.bits)) as u32;
        [self.rate.to_be_bytes(), [self.attributes, 0, 1, self.bits], frames.to_be_bytes()].concat()
    }

    pub fn bytes(&self) -> Vec<u8> {
        [self.head(), chunk(b"SMD1", &[self.format(self.data.len()), self.data.clone()].concat())]
            .concat()
    }

    /// With its audio in the file called `target`.
    pub fn shared(&self, target: &str) -> Vec<u8> {
        [self.head(), chunk(b"SMF1", &field(target, 12)), chunk(b"SMD1", &self.format(0))].concat()
    }

    /// As files of `bytes` of audio each.
    pub fn split(&self, bytes: usize) -> Vec<Vec<u8>> {
        let mut parts: Vec<Vec<u8>> =
            self.data.chunks(bytes).map(|part| chunk(b"SDD1", part)).collect();
        parts[0] =
            [self.head(), chunk(b"SPD1", &self.format(self.data.len())), parts[0].clone()].concat();
        parts
    }
}

/// Zones are (original key, top key, tune, level, file).
pub fn kmp(name: &str, zones: &[(u8, u8, i8, i8, &str)]) -> Vec<u8> {
    let record = |&(original, top, tune, level, file): &(u8, u8, i8, i8, &str)| {
        [vec![original, top, tune as u8, level as u8, 64, 0], field(file, 12)].concat()
    };
    let head = [field(name, 16), vec![zones.len() as u8, 0]].concat();
    [
        chunk(b"MSP1", &head),
        chunk(b"MNO1", &[0; 4]),
        chunk(b"RLP1", &zones.iter().flat_map(record).collect::<Vec<_>>()),
    ]
    .concat()
}

/// A .korgmultisample from its zones' messages, each under 128 bytes.
pub fn wavestate(zones: &[Vec<u8>]) -> Vec<u8> {
    let block = |body: &[u8]| [&(body.len() as u32).to_le_bytes(), body].concat();
    let zones: Vec<u8> =
        zones.iter().flat_map(|zone| [&[0x2A, zone.len() as u8], &zone[..]].concat()).collect();
    [
        b"Korg".to_vec(),
        block(b"\x12\x0D\x0A\x0BMultiSample"),
        block(b""),
        block(&[b"\x0A\x04Wave", &zones[..]].concat()),
    ]
    .concat()
}
