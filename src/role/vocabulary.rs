//! The words by which sample packs name their drums.

use super::Role;

/// How far a word can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// Says what the sound is not, more than what it is.
    Hint,
    /// A drum machine's two letters, which may as well be someone's initials.
    Code,
    /// Names a family, or is often part of a pack's title.
    Family,
    Name,
}

/// Whole words, separated by spaces. Two words in a row are also looked up as one.
#[rustfmt::skip]
pub const WORDS: &[(Role, Weight, &str)] = &[
    (Role::Kick, Weight::Name, "kick kik kck kic kix bassdrum basedrum bassdr bdrum drumbass bassd bombo bdr"),
    (Role::Kick, Weight::Code, "bd kd bt kk"),
    (Role::Snare, Weight::Name, "snare snr snar sdrum snaredrum caja"),
    (Role::Snare, Weight::Code, "sd sn sna flam"),
    (Role::Rim, Weight::Name, "rim rimshot sidestick crossstick xstick sstick sidestk sdst stickside rimclick"),
    (Role::Rim, Weight::Code, "rs ss rm"),
    (Role::Clap, Weight::Name, "clap handclap clp handclp hclap"),
    (Role::Clap, Weight::Family, "snap fingersnap"),
    (Role::Clap, Weight::Code, "cp"),
    (Role::ClosedHat, Weight::Name, "chh cht hhc hhcd chat clhh hhcl clhat hatc"),
    (Role::ClosedHat, Weight::Code, "ch"),
    (Role::OpenHat, Weight::Name, "ohh oht hho hhod ohat ophh hhop ophat hato"),
    (Role::OpenHat, Weight::Code, "oh ho"),
    (Role::PedalHat, Weight::Name, "phh hhp hhf"),
    (Role::PedalHat, Weight::Code, "ph"),
    (Role::Hat, Weight::Name, "hat hihat highhat hh hhat hatz charley"),
    (Role::Tom, Weight::Family, "tom tomtom rototom floortom racktom ltom mtom htom ftom toml tomm tomh"),
    (Role::Tom, Weight::Code, "lt mt ht ft tt tm"),
    (Role::Crash, Weight::Name, "crash crsh cra splash china cshd"),
    (Role::Crash, Weight::Code, "cr cc crs csh"),
    (Role::Ride, Weight::Name, "ride rided rid"),
    (Role::Ride, Weight::Code, "rd rc"),
    (Role::Cymbal, Weight::Family, "cymbal cym cymb cymbl"),
    (Role::Cymbal, Weight::Code, "cy"),
    (Role::Percussion, Weight::Name,
        "agogo block bongo cabasa cajon castanet caxixi clave conga cowbell cowb cuica darbuka djembe doumbek \
         framedrum gong guiro logdrum maraca quijada quinto rainstick shaker shkr shk surdo tabla taiko \
         tamb tambo tambourine timbale timpani triangle tumba udu vibraslap whistle woodblock"),
    (Role::Percussion, Weight::Family, "perc percussion prc perk"),
    (Role::Percussion, Weight::Code, "cb cl ma lc mc hc sh tb tam wb cow clv bell chime click shake stick wood"),
    (Role::Other, Weight::Family, "vocal voice vox chant choir"),
    (Role::Other, Weight::Hint,
        "ambi ambience atmo bass chord drone fx guit guitar impact lead melodic noise piano pluck \
         riser scratch sfx stab sub sweep synth"),
];

/// Words distinct enough to count anywhere inside a longer one.
pub const STEMS: &str = "kick bassdrum snare rimshot sidestick clap hihat crash splash cymbal \
    bongo cabasa clave conga cowbell djembe maraca shaker tambourin timbale woodblock";

/// Short words that count inside a longer one only next to one of [`AFFIXES`], as in "lotom".
pub const CORES: &str = "hihat hat hh tom rim ride cym perc bd sd";
pub const AFFIXES: &str = "open opn op closed close clsd cls cl pedal ped foot half hi high mid med lo low \
    floor rack dx tr syn synth elec hard soft long short big bell cup cym cymbal side drum";

pub const OPEN: &str = "open opened opn op o oh ho half hf halfopen semi loose sizzle";
pub const CLOSED: &str = "closed close clsd cls clo cl c ch hc tight";
pub const PEDAL: &str = "pedal ped pdl pd ph foot chick";

/// Whether `word` is in a list of words separated by spaces.
pub fn contains(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}
