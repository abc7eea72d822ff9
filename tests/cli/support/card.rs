//! A card with the owner's work on it, and kits to put there.

use std::collections::BTreeMap;

use super::{Env, Run};

pub const KITS: &str = "card/SmplTrek/Pool/Kit";
pub const OWNERS_FILES: [&str; 4] = [
    "SmplTrek/Project/Song 1/song.prj",
    "SmplTrek/Pool/Audio/take 1.wav",
    "SmplTrek/Pool/Audio/Drum/A/mine.wav",
    "SmplTrek/Preset/Kit/A.stk",
];

impl Env {
    /// A folder `card` that holds the owner's files, and kits A and B in `kits`.
    pub fn with_card() -> Self {
        let env = Self::new();
        env.furnish_card().make_kit("A", 500.0).make_kit("B", 600.0);
        env
    }

    pub fn furnish_card(&self) -> &Self {
        std::fs::create_dir_all(self.path(KITS)).unwrap();
        OWNERS_FILES.iter().for_each(|file| _ = self.write(format!("card/{file}"), file));
        self
    }

    /// Builds `kits/<name>.stk` from a tone.
    pub fn make_kit(&self, name: &str, hz: f64) -> &Self {
        self.tone("tone.wav", hz).write("made.toml", "pads.1 = 'tone.wav'");
        self.run(&format!("build made.toml -o 'kits/{name}.stk'")).ok();
        self
    }

    /// Syncs, and checks that the owner's files are as they were.
    pub fn sync(&self, args: &str) -> Run {
        let run = self.run(&format!("sync {args} --card card"));
        self.assert_owners_files();
        run
    }

    pub fn assert_owners_files(&self) {
        OWNERS_FILES.iter().for_each(|file| assert_eq!(self.text(&format!("card/{file}")), *file));
    }

    /// Each file's action in the report of a sync.
    pub fn actions(&self, args: &str) -> BTreeMap<String, String> {
        let report = self.sync(&format!("{args} --json")).json();
        let pair = |file: &serde_json::Value| {
            let name = file["path"].as_str().unwrap().rsplit('/').next().unwrap();
            (name.to_owned(), file["action"].as_str().unwrap().to_owned())
        };
        report["files"].as_array().unwrap().iter().map(pair).collect()
    }

    /// Whether a copy of `content` lies in trekkit's folder on the card.
    pub fn has_saved(&self, content: &[u8]) -> bool {
        self.files("card/.trekkit/saved").values().any(|saved| saved == content)
    }

    pub fn assert_no_litter(&self) {
        assert_eq!(self.names("card").iter().find(|name| name.contains("tmp")), None);
    }
}
