//! One small valid file of each form, for the mutation tests and the fuzzers to start from.

use super::kontakt::{self, LITTLE, Order, element, group, program, zone, zone_with};
use super::korg::{self, Ksf};
use super::wav::{self, chunk, format, riff};

const SFZ: &str = "#define $K 36\n<control> default_path=.\\ set_cc4=64 note_offset=0 octave_offset=0
<global> volume=-3 sw_default=c1 /* all */ <master> amplitude=80 <group> group=1 off_by=1 seq_length=2
<region> sample=a.wav key=$K seq_position=1 lovel=1 hivel=127 tune=7 pan=-20 offset=2 end=30 // kick
<region> sample=a.wav lokey=d2 hikey=f#3 pitch_keycenter=e2 loop_mode=loop_continuous loop_start=4
loop_end=20 transpose=1 pitch_keytrack=50 direction=reverse lorand=0 hirand=0.5 locc4=0 hicc4=90
sw_last=c1 trigger=attack\n#include \"more.sfz\"\n";

const RECORD: &str = r#"{"version": 1, "files": [{"path": "SmplTrek/Pool/Kit/a.stk", "pending": null,
"sha256": "00112233445566778899aabbccddeeff00112233445566778899aabbccddeeff"}]}"#;

/// Each file, after the name of its fuzz target.
pub fn all() -> Vec<(&'static str, Vec<u8>)> {
    let preset = kontakt::multi_preset(&[("One", 36), ("Two", 38)]);
    let keys =
        "lowKey=40 highKey=70 rootKey=52 lowVelocity=1 sampleStart=1 sampleEnd=30 zoneTune=0.1";
    let sustain = element("Loop", "index=\"0\"", "loopStart=2 loopLength=9 mode=until_end", "");
    let zones = [
        zone(0, "@d003libF00000005000a.wav", 36, ""),
        zone_with(0, "a.wav", keys, &format!("<Loops>{sustain}</Loops>")),
    ];
    let groups = [group(0, "G", "voiceGroup=1 reverse=no", "mode=on_key key_min=24 key_max=24")];
    let xml = program("Test", "tune=0 volume=1", &groups, &zones, "");
    let (sample, big) = (sample(), Order { big: true });
    let container = kontakt::container(&preset, false);
    let members = [("a.wav", sample.len() as u64), ("patch.nki", container.len() as u64)];
    let monolith = [kontakt::file_container_head(&members), sample.clone(), container.clone()];

    let mut seeds = vec![
        ("stk", stk(&sample)),
        ("kontakt", LITTLE.kontakt_2(&xml)),
        ("kontakt", big.kontakt_1_5(&xml)),
        ("kontakt", LITTLE.monolith(&xml, &sample, 0xFF)),
        ("kontakt", container),
        ("kontakt", monolith.concat()),
        ("kontakt_xml", xml.into_bytes()),
        ("kontakt_preset", preset),
        ("fastlz", b"\x09\0\0\x02abc\x80\x02".to_vec()),
        ("fastlz", b"\x0E\0\0\x22abc\xE0\x01\x02\0z".to_vec()),
        ("korg", korg::kmp("Keys-L", &[(40, 50, 5, 0, "A.KSF"), (60, 127, 0, 9, "SKIPPEDSAMPL")])),
        ("korg", korg::wavestate(&[b"\x0A\x07\x0A\x05a.wav\x10\x24\x18\x30\x20\x28".to_vec()])),
        ("korg", b"#KORG Script Version 1.0\r\nA.KMP\r\nA.KSF\r\n".to_vec()),
        ("sfz", SFZ.into()),
        ("record", RECORD.into()),
    ];
    seeds.extend(audio().into_iter().map(|file| ("audio", file)));
    seeds
}

pub fn sample() -> Vec<u8> {
    wav::steps(&[900; 40])
}

fn stk(sample: &[u8]) -> Vec<u8> {
    let head =
        |tag: &[u8], len: usize| [tag, &LITTLE.pack(&[(len as u64, 4), (0, 4), (1, 4)])].concat();
    let mut records = b"Drum/a.wav".to_vec();
    records.resize(4212, 0);
    let audio = [head(b"ISDT", 16 + sample.len()), sample.to_vec()].concat();
    [head(b"VDK0", 0), head(b"KTDT", 4228), records, audio].concat()
}

fn audio() -> Vec<Vec<u8>> {
    let data = chunk(b"data", &[1; 96]);
    let wave = |format: Vec<u8>, more: &[u8]| {
        riff(&[chunk(b"fmt ", &[&format, more].concat()), data.clone()])
    };
    let extensible = b"\x16\0\x18\0\x0F\0\0\0\x01\0\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71";
    let mut rf64 = riff(&[
        chunk(b"ds64", &LITTLE.pack(&[(200, 8), (96, 8), (48, 8), (0, 4)])),
        chunk(b"smpl", &LITTLE.pack(&[(0, 28), (1, 4), (0, 12), (2, 4), (20, 12)])),
        sample()[12..].to_vec(),
    ]);
    rf64[..4].copy_from_slice(b"RF64");
    let aiff = |kind: &[u8], codec: &[u8]| {
        let common = [b"\0\x02\0\0\0\x18\0\x10\x40\x0E\xAC\x44\0\0\0\0\0\0", codec].concat();
        let chunks = [korg::chunk(b"COMM", &common), korg::chunk(b"SSND", &[0; 104])].concat();
        korg::chunk(b"FORM", &[kind, &chunks].concat())
    };
    let ksf = Ksf::new("Tone", &[700; 40]);
    vec![
        sample(),
        wav::float(44100, &[vec![0.5; 12], vec![0.1; 12]]),
        wave(format(0xFFFE, 4, 96000, 3, 24), extensible),
        wave(format(7, 1, 8000, 1, 8), b""),
        wave(format(0x11, 2, 22050, 24, 4), b"\x02\0\x29\0"),
        wave(format(2, 1, 22050, 48, 4), b"\x08\0\x54\0\x02\0\0\x01\0\0\0\x02\0\xFF"),
        rf64,
        aiff(b"AIFF", b""),
        aiff(b"AIFC", b"sowt\0\0"),
        aiff(b"AIFC", b"fl32\0\0"),
        ksf.bytes(),
        ksf.shared("A.KSF"),
        ksf.split(40).swap_remove(0),
    ]
}
