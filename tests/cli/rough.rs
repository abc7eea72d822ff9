//! Hostile names, odd paths, interruptions, and files past the limits.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::process::Stdio;

use crate::support::kontakt::{self, LITTLE};
use crate::support::signal::tone;
use crate::support::{BINARY, Env, Run, seeds, wav};

/// Runs trekkit with 512 MB of address space.
fn capped(env: &Env, args: &str) -> Run {
    let script = format!("ulimit -v 500000; exec \"$0\" --jobs 2 {args}");
    env.command("sh").args(["-c", &script, BINARY]).output().unwrap().into()
}

#[test]
fn control_characters_in_names_never_reach_the_terminal() {
    let env = Env::new();
    let name = "a\x1b]0;x\x07\u{9b}2J\u{202e}";
    env.tone(format!("{name}/kick{name}.wav"), 80.0).write(format!("{name}/{name}.wav"), "broken");
    env.write(
        "lib/a.sfz",
        format!("<group> group_label={name} {name}=1 <region> sample={name}.wav"),
    );
    env.write(
        "bad.toml",
        "name = \"\\u001b[2J\"\n\"\\u001b[2J\" = 1\n[pads]\n1 = \"\\u009b2J.wav\"",
    );
    env.write(format!("card/SmplTrek/Pool/Kit/{name}.stk"), "broken");
    let calls = format!(
        "new {name} -o {name}/o --force --build|inspect {name}/o|preview {name}/o|inspect lib/a.sfz|\
         import lib -o x|check bad.toml|card show --card card|card doctor --card card|\
         slice {name}/kick{name}.wav -o s --force|sync {name} --card card|{name}|build a --jobs {name}"
    );
    for call in calls.split('|').flat_map(|call| [call.to_owned(), format!("{call} --json")]) {
        let mut command = env.command(BINARY);
        let run = Run::from(command.args(call.split(' ')).output().unwrap());
        let text = run.stdout + &run.stderr;
        let is_clean = !text.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}');
        assert!(is_clean && !text.is_empty(), "{call:?} gave {text:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn paths_that_are_not_utf_8_work() {
    let env = Env::new();
    let pack = OsStr::from_bytes(b"caf\xE9");
    env.tone(std::path::Path::new(pack).join(OsStr::from_bytes(b"kick \xFF.wav")), 80.0);
    env.write("card/SmplTrek/Project/song", "");
    for args in
        ["new -o out --build", "new -o copy --copy --build", "build --json", "sync --card card"]
    {
        Run::from(env.command(BINARY).args(args.split(' ')).arg(pack).output().unwrap()).ok();
    }
    assert_eq!(env.names("card/SmplTrek/Pool/Kit").len(), 1);
}

#[test]
fn loops_of_links_do_no_harm() {
    let env = Env::new();
    env.tone("pack/deep/kick.wav", 80.0)
        .write("pack/a.sfz", "<region> sample=moved/kick.wav key=36");
    for (target, link) in
        [("..", "deep/up"), (".", "here"), ("self.wav", "self.wav"), ("b.toml", "b.toml")]
    {
        symlink(target, env.path("pack").join(link)).unwrap();
    }
    env.run("new pack -o a").ok().says("(1 pad)");
    env.run("import pack -o b").ok().says("(1 pad");
    assert_eq!(env.build("fill = ['pack/**/*.wav']").0.len(), 1);
    env.refuse("[pads]\n1 = 'pack/self.wav'").reports("self.wav");
}

#[test]
fn a_closed_pipe_ends_cleanly_with_the_work_done() {
    let env = Env::new();
    env.tone("pack/kick.wav", 80.0);
    for args in
        ["new pack -o out --build", "inspect out --json", "completions zsh", "man", "--help"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = env.command(BINARY);
        Run::from(command.args(args.split(' ')).stdout(writer).output().unwrap()).ok().quiet();
    }
    assert_eq!(env.kit("out/pack.stk").len(), 1);
}

#[test]
fn an_interrupt_leaves_only_whole_files() {
    let env = Env::new();
    env.write("a.wav", wav::pcm16(48000, &[tone(48000, 80.0, 2.0, -6.0)]));
    for number in 0..2000 {
        env.write(format!("kits/{number}.toml"), "[pads]\n1 = '../a.wav'");
    }
    let mut command = env.command(BINARY);
    let child = command.args(["build", "kits", "-o", "out"]).stdout(Stdio::null()).spawn().unwrap();
    while !env.exists("out/1.stk") {
        std::thread::yield_now();
    }
    env.tool("sh", &format!("-c 'kill -INT {}'", child.id())).ok();
    Run::from(child.wait_with_output().unwrap()).exits(130);
    for name in env.names("out") {
        assert!(name.ends_with(".stk") && env.kit(&format!("out/{name}"))[&1].frames() == 96000);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn past_each_limit_the_refusal_is_clear_in_512_mb() {
    let env = Env::new();
    let sparse = |name: &str, head: &[u8]| {
        let file = std::fs::OpenOptions::new().write(true).open(env.write(name, head).path(name));
        file.unwrap().set_len(3 << 30).unwrap();
    };
    sparse("huge.stk", b"VDK0");
    sparse("huge.toml", b"[pads]");
    sparse("huge.sfz", b"<region>");
    sparse("huge.nki", &kontakt::container(b"", false));
    let bomb = kontakt::zlib(&vec![b' '; 130 << 20]);
    env.write("bomb.nki", [&LITTLE.kontakt_2("")[..170], &bomb].concat());
    env.write("deep.nki", LITTLE.kontakt_2(&"<K2_Container>".repeat(100_000)));
    env.write("zones.sfz", "<group> sample=a.wav ".to_owned() + &"<region>".repeat(200_001));
    let doubling = (1..40).map(|n| format!("#define $V{n}X $V{0}X$V{0}X\n", n - 1));
    env.write("laughs.sfz", "#define $V0X lol\n".to_owned() + &doubling.collect::<String>());
    env.write("wide.sfz", "#include \"none.sfz\"\n".repeat(20_001)).write("none.sfz", "");
    for file in
        "huge.stk huge.toml huge.sfz huge.nki bomb.nki deep.nki zones.sfz laughs.sfz wide.sfz"
            .split(' ')
    {
        capped(&env, &format!("inspect {file}")).fails().reports(file).reports("limit");
    }

    for (channels, rate) in [(65, 48000), (1, 99), (1, 4_000_000_000)] {
        let format = wav::chunk(b"fmt ", &wav::format(1, channels, rate, 2, 16));
        env.write("a.wav", wav::riff(&[format, wav::chunk(b"data", &[0; 260])]));
        env.write("a.toml", "[pads]\n1 = 'a.wav'");
        capped(&env, "check a.toml").fails().reports("a.wav").reports("limit");
    }
    sparse("long.wav", &[&seeds::sample()[..40], &[0xFF; 4], &[9; 800]].concat());
    for options in ["too_long = 'keep'", "transpose = 96"] {
        env.write("long.toml", format!("[pads.1]\nsample = 'long.wav'\n{options}"));
        capped(&env, "check long.toml").fails().reports("limit");
    }
    let kept = (1..=15).map(|pad| format!("{pad} = 'long.wav'\n")).collect::<String>();
    let defaults = "[defaults]\ntoo_long = 'keep'\nend = '60s'\nchannels = 'stereo'";
    env.write("long.toml", format!("{defaults}\n[pads]\n{kept}"));
    capped(&env, "check long.toml").fails().reports("the kit would take 172.8 MB");
    capped(&env, "slice long.wav -o out").fails().reports("limit");
    capped(&env, "new long.wav -o out --build").ok();
}
