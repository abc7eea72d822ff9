//! What users may have stored. Every later version has to open these as they stand.

use sha2::{Digest, Sha256};

use crate::support::{Env, wav};

const LAYOUT_1: &str = "[roles]\nboom = 1\ntick = 15\n";

const DESCRIPTION_1: &str = r#"
name = "Old"
layout = "mine.toml"
fill = ["b*.wav"]

[defaults]
level = 90

[pads]
boom = "a.wav"

[pads.tick]
sample = "a.wav"
pan = "L20"
pitch = -100
fx_send = 5
choke = 2
color = 30
start = 1
end = "1.5s"
trim = true
reverse = true
channels = "stereo"
transpose = 0.0
too_long = "error"
fade_in = "0ms"
fade_out = 0
normalize = false
gain = 0.0
"#;

/// The hash is that of the .stk which the description builds, so it pins that format too.
const RECORD_1: &str = r#"{"version": 1, "files": [
    {"path": "SmplTrek/Pool/Kit/Old.stk", "sha256": "ff477a02e73c3fd436eef8d12926dec9d361b503978f144cfc2ecab4bc4a64c4"},
    {"path": "SmplTrek/Pool/Kit/Cut.stk", "pending": "ff477a02e73c3fd436eef8d12926dec9d361b503978f144cfc2ecab4bc4a64c4"}
]}"#;

#[test]
fn the_first_formats_open_whole() {
    let env = Env::new();
    env.write("a.wav", wav::steps(&[10, 20, 30, 0])).write("b.wav", wav::steps(&[7]));
    let (kit, run) = env.write("mine.toml", LAYOUT_1).build(DESCRIPTION_1);
    run.quiet();
    assert_eq!((&kit[&2].pcm[..], &kit[&15].pcm[..]), (&[7][..], &[30, 30, 20, 20][..]));
    let bytes = env.read("test.stk");
    let hash: String = Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect();
    assert!(RECORD_1.contains(&hash), "{hash}");

    env.run("extract test.stk -o again").ok();
    env.write("card/SmplTrek/Pool/Kit/Old.stk", &bytes)
        .write("card/SmplTrek/Pool/Kit/Cut.stk", &bytes);
    env.write("card/.trekkit/record.json", RECORD_1);
    env.run("sync again --card card --prune").ok().quiet().says("1 removed, 1 unchanged");
}
