//! Kontakt files for the forms of which no real file is at hand, built from the documents.

use std::io::Write;

/// `<tag attributes>` with `values` ("name=value name=value") as its parameters.
pub fn element(tag: &str, attributes: &str, values: &str, children: &str) -> String {
    let value = |pair: &str| {
        pair.split_once('=')
            .map(|(name, value)| format!(r#"<V name="{name}" value="{value}"/>"#))
            .unwrap()
    };
    let values: String = values.split_whitespace().map(value).collect();
    let values =
        if tag.contains('_') { format!("<Parameters>{values}</Parameters>") } else { values };
    format!("<{tag} {attributes}>{values}{children}</{tag}>")
}

/// A zone on one key, which is its root. `values` come first, and so win.
pub fn zone(group: usize, file: &str, key: u8, values: &str) -> String {
    zone_with(group, file, &format!("{values} lowKey={key} highKey={key} rootKey={key}"), "")
}

pub fn zone_with(group: usize, file: &str, values: &str, children: &str) -> String {
    let sample = element("Sample", "", &format!("file_ex2={file}"), "");
    element("K2_Zone", &format!(r#"groupIdx="{group}""#), values, &(sample + children))
}

pub fn group(index: usize, name: &str, values: &str, start: &str) -> String {
    let start = format!("<GroupStart>{}</GroupStart>", element("StartCriteria", "", start, ""));
    element("K2_Group", &format!(r#"index="{index}" name="{name}" version="0.90""#), values, &start)
}

pub fn program(
    name: &str,
    values: &str,
    groups: &[String],
    zones: &[String],
    more: &str,
) -> String {
    let children =
        format!("{more}<Groups>{}</Groups><Zones>{}</Zones>", groups.concat(), zones.concat());
    element("K2_Program", &format!(r#"name="{name}" version="0.80""#), values, &children)
}

pub fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Numbers in one byte order.
#[derive(Clone, Copy)]
pub struct Order {
    pub big: bool,
}

pub const LITTLE: Order = Order { big: false };

impl Order {
    /// Each number in so many bytes.
    pub fn pack(self, fields: &[(u64, usize)]) -> Vec<u8> {
        let bytes = |&(value, len): &(u64, usize)| {
            let little = value.to_le_bytes().into_iter().chain(std::iter::repeat(0)).take(len);
            let mut bytes: Vec<u8> = little.collect();
            if self.big {
                bytes.reverse();
            }
            bytes
        };
        fields.iter().flat_map(bytes).collect()
    }

    fn header(self, monolith: bool) -> Vec<u8> {
        self.pack(&[
            (0x7FA8_9012, 4),
            (0, 4),
            (0x100, 2),
            (0, 4),
            (1, 2),
            (0x0305_0000, 4),
            (0, 22),
            (monolith.into(), 4),
            (0, 124),
        ])
    }

    pub fn kontakt_2(self, xml: &str) -> Vec<u8> {
        [self.header(false), zlib(xml.as_bytes())].concat()
    }

    pub fn kontakt_1_5(self, xml: &str) -> Vec<u8> {
        [self.pack(&[(0x7FA8_9012, 4), (36, 4), (0x50, 2), (0, 26)]), zlib(xml.as_bytes())].concat()
    }

    /// A monolith of one sample, "a.wav". `key` is 0xFF unless it is encrypted.
    pub fn monolith(self, xml: &str, sample: &[u8], key: u64) -> Vec<u8> {
        let entry = |name: &str, pointer: usize, kind: u64| {
            let name: Vec<(u64, usize)> = name.bytes().chain([0]).map(|c| (c.into(), 2)).collect();
            [self.pack(&[(20, 2), (pointer as u64, 4), (kind, 2)]), self.pack(&name)].concat()
        };
        let item = |magic: u64, len: usize, rest: usize| {
            self.pack(&[
                (magic, 4),
                (0x110, 2),
                (0, 4),
                (key, 4),
                (0, 5),
                (len as u64, 4),
                (0, rest),
            ])
        };
        let patch = self.kontakt_2(xml);
        [
            self.header(true),
            self.pack(&[(0x5E70_AC54, 4), (0x110, 2), (0, 4), (0xFF, 4), (2, 4), (0, 4)]),
            entry("a.wav", 232 ^ 0x1F4E_0C8D, 2),
            entry("p.nki", 263 + sample.len(), 3),
            item(0x16CC_F80A, sample.len(), 8),
            sample.to_vec(),
            item(0x4916_E63C, patch.len(), 4),
            patch,
        ]
        .concat()
    }
}

/// A Kontakt 3 instrument of one group.
pub fn instrument(zones: &[String]) -> Vec<u8> {
    LITTLE.kontakt_2(&program("Test", "", &[group(0, "All", "", "")], zones, ""))
}

fn word(value: usize) -> Vec<u8> {
    (value as u32).to_le_bytes().to_vec()
}

fn blob(bytes: &[u8]) -> Vec<u8> {
    [&word(bytes.len()), bytes].concat()
}

fn string(text: &str) -> Vec<u8> {
    [word(text.len()), text.encode_utf16().flat_map(u16::to_le_bytes).collect()].concat()
}

fn chunk(id: u16, body: &[u8]) -> Vec<u8> {
    [id.to_le_bytes().to_vec(), blob(body)].concat()
}

/// A structured object, with spare bytes after its fields and an unknown chunk among its children.
fn object(version: u16, fields: &[Vec<u8>], children: &[u8]) -> Vec<u8> {
    let children = [&chunk(0x7777, b"from the future"), children].concat();
    [
        vec![1],
        version.to_le_bytes().to_vec(),
        blob(b"private"),
        blob(&[fields.concat(), vec![0; 40]].concat()),
        blob(&children),
    ]
    .concat()
}

/// The preset of a Kontakt 8 multi. Each instrument has one zone: "a.wav" on its key.
pub fn multi_preset(instruments: &[(&str, u64)]) -> Vec<u8> {
    let neutral = [1f32, 0.0, 1.0].map(f32::to_le_bytes).concat();
    let slot = |&(name, key): &(&str, u64)| {
        let group = object(
            0x96,
            &[string("G"), neutral.clone(), LITTLE.pack(&[(1, 10), (u64::MAX, 4)])],
            &[],
        );
        let keys = LITTLE.pack(&[(0, 12), (1, 2), (127, 2), (key, 2), (key, 2), (0, 8), (key, 2)]);
        let zone = object(0x9C, &[keys, neutral.clone(), vec![0; 6], word(1)], &[]);
        let children = [
            chunk(0x33, &[word(1), group].concat()),
            chunk(0x34, &[word(1), word(0), zone].concat()),
        ]
        .concat();
        let program = object(
            0xB9,
            &[string(name), vec![0; 9], neutral.clone(), vec![1, 127, 0, 127, 255, 255]],
            &children,
        );
        chunk(
            0x29,
            &object(
                0x51,
                &[string(name), neutral.clone()],
                &chunk(0x36, &[vec![1, 0, 0, 0], program].concat()),
            ),
        )
    };
    let slots = [
        LITTLE.pack(&[((1 << instruments.len()) - 1, 8)]),
        instruments.iter().flat_map(slot).collect(),
    ]
    .concat();
    let file = |name: &str| [vec![0; 8], word(1), vec![4], string(name), vec![0; 20]].concat();
    let files = [vec![3, 0], word(2), file("multi.nkm"), file("a.wav")].concat();
    [chunk(0x03, &object(0x76, &[], &chunk(0x37, &slots))), chunk(0x4B, &files)].concat()
}

/// An item of the NI container, from its chunks, outermost first.
pub fn item(chunks: &[(&[u8; 4], usize, Vec<u8>)]) -> Vec<u8> {
    let sized = |body: Vec<u8>| [LITTLE.pack(&[(body.len() as u64 + 8, 8)]), body].concat();
    let terminator = sized([b"DSIN".to_vec(), word(1), word(1), word(1)].concat());
    let stack = chunks.iter().rev().fold(terminator, |inner, (domain, id, data)| {
        sized([domain.to_vec(), word(*id), word(1), inner, data.clone()].concat())
    });
    sized([word(1), b"hsin".to_vec(), vec![0; 24], stack, word(1), word(0)].concat())
}

/// A subtree chunk's data, packed with FastLZ as literals alone.
pub fn subtree(item: &[u8]) -> Vec<u8> {
    let packed: Vec<u8> =
        item.chunks(32).flat_map(|run| [&[run.len() as u8 - 1], run].concat()).collect();
    [word(1), vec![1], word(item.len()), blob(&packed)].concat()
}

pub fn container(preset: &[u8], encrypted: bool) -> Vec<u8> {
    let inner = item(&[(
        b"DSIN",
        109,
        [vec![0; 12], LITTLE.pack(&[(preset.len() as u64, 8)]), preset.to_vec()].concat(),
    )]);
    item(&[
        (b"4KIN", 3, vec![]),
        (b"DSIN", 116, vec![1, 0, 0, 0, encrypted.into()]),
        (b"DSIN", 115, subtree(&inner)),
    ])
}

/// A Kontakt 5 monolith up to its members, which are to follow with these names and lengths.
pub fn file_container_head(members: &[(&str, u64)]) -> Vec<u8> {
    let mut head =
        [br"/\ NI FC MTD  /\".to_vec(), LITTLE.pack(&[(0, 0x100), (members.len() as u64, 0x278)])]
            .concat();
    let mut end = 0;
    for (name, len) in members {
        end += len;
        head.extend(
            [
                vec![0; 24],
                string(name)[4..].to_vec(),
                vec![0; 608 - 2 * name.len()],
                end.to_le_bytes().to_vec(),
            ]
            .concat(),
        );
    }
    head.resize(0x600 + 640 * members.len(), 0);
    head
}
