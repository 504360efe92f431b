//! The CAD readers on good, untidy and broken files.

mod common;

use common::{edited, nets, points, read, refusal, sample};
use implicitize_base::{Control, ErrorKind};
use implicitize_formats::Format::{self, Bpt, G2, Geomdl, Iges, Newell, Step, Svg};

const SAMPLES: [(Format, &str); 7] = [
    (Bpt, "vase.bpt"),
    (Newell, "vase"),
    (G2, "cone.g2"),
    (Step, "forms.step"),
    (Iges, "shell.igs"),
    (Geomdl, "wave.json"),
    (Svg, "badge.svg"),
];

#[test]
fn formats_are_told_by_content_and_survive_blank_lines() {
    for (format, name) in SAMPLES {
        let text = sample(name);
        let spaced = format!("\n\n{}", text.replace('\n', " \n\n"));
        assert_eq!([Format::detect(&text, ""), Format::detect(&spaced, "txt")], [Some(format); 2]);
        assert_eq!(nets(&read(format, &spaced)), nets(&read(format, &text)), "{name}");
    }
    for text in ["x = t\ny = t^2", "3\n1 2\n3 4\n5 6", "{t, t^2}", "<t, t^2>", "100 1 0\n2 3 4", ""]
    {
        assert_eq!(Format::detect(text, ""), None, "{text}");
    }
}

#[test]
fn every_truncation_is_refused_with_a_place() {
    for (format, name) in SAMPLES {
        let text = sample(name);
        // A list of numbers that loses only the end of its last one is still a valid file.
        let last = text.trim_end().rfind([' ', ',', '\n']).unwrap();
        for end in (1..last).step_by(7) {
            let error = refusal(format, &text[..end]);
            assert!(
                error.kind() == ErrorKind::Input && error.location().is_some(),
                "{name} to {end}: {error}"
            );
        }
    }
}

#[test]
fn changed_characters_never_panic() {
    use rand::Rng;
    let mut refused = 0;
    for (stream, (format, name)) in (0..).zip(SAMPLES) {
        let (text, mut random) = (sample(name), implicitize_base::random(0, stream));
        for _ in 0..200 {
            let (at, mut text) = (random.random_range(0..text.len()), text.clone());
            let junk = [
                "",
                "0",
                "-",
                "é",
                "99999999999",
                "18446744073709551615",
                "(",
                "'",
                ",",
                "\n",
                "e99",
            ];
            text.replace_range(at..=at, junk[random.random_range(0..junk.len())]);
            match implicitize_formats::read(format, &text, &Control::new()) {
                Ok(document) => drop(nets(&document)),
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 500);
}

#[test]
fn inconsistent_files_name_the_entity() {
    let cases = [
        (Bpt, "4000000000\n1 1\n0 0 0\n".into(), "patch 0 of the 4000000000 declared"),
        (Bpt, "1\n4000000000 3\n".into(), "degree 4000000000 is past the limit"),
        (Bpt, edited("vase.bpt", "12\n", "11\n"), "goes on after the 11 patches"),
        (
            Bpt,
            edited("vase.bpt", "0.4 0 0\n", "0.4 0\n"),
            "line 7, column 5: patch 0 of the 12 declared: expected 3 numbers",
        ),
        (Newell, edited("vase", "1,1,1,1,", "1,1,999,1,"), "no vertex 999"),
        (G2, "100 1 0 0\n2 0\n4000000000 4\n0 0".into(), "object 0: the file ends"),
        (G2, edited("cone.g2", "1 1 2 2", "1 1 0 2"), "knots decrease from 1 to 0"),
        (Step, edited("forms.step", "(3,1,3)", "(3,4000000000,3)"), "#30: its multiplicities"),
        (Step, edited("forms.step", "#16=", "#19="), "#20: control point #16 is missing"),
        (Step, edited("forms.step", "#21=", "#25="), "#50 refers to #21, which is missing"),
        (Step, edited("forms.step", "#21=", "junk #21="), "expected an entity"),
        (Step, edited("forms.step", "#12=", "#11="), "#11 is defined twice"),
        (Step, edited("forms.step", "0.5,2.", "-0.5,2."), "#33: weights must be positive"),
        (Step, edited("forms.step", "#11,$", &"(".repeat(100_000)), "#40: lists are nested past"),
        (Iges, edited("shell.igs", "128,2,1", "128,9,1"), "entity D5 (type 128)"),
        (
            Iges,
            edited(
                "shell.igs",
                "       1       000000000D      3",
                "       3       000000000D      3",
            ),
            "circular",
        ),
        (
            Geomdl,
            edited("wave.json", "\"size_v\": 2", "\"size_v\": 3"),
            "surface 0: 3 control points",
        ),
        (Geomdl, edited("wave.json", "0.3", "\"a\""), "line 12"),
    ];
    for (format, text, expected) in cases {
        // A fault in one entity is a note, and any other is an error.
        let message = match implicitize_formats::read(format, &text, &Control::new()) {
            Ok(document) => document.notes.join("\n"),
            Err(error) => error.to_string(),
        };
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn the_two_vases_are_one() {
    assert_eq!(nets(&read(Bpt, &sample("vase.bpt"))), nets(&read(Newell, &sample("vase"))));
}

#[test]
fn step_knots_follow_each_form() {
    let document = read(Step, &sample("forms.step"));
    let of = |name: &str| {
        (0..document.pieces())
            .filter(|&k| document.cut(k).name.unwrap() == name)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        points(&document, of("#31")[1]),
        [[0.0, 2.0, 0.0], [0.0, 2.0, 3.0], [2.0, 2.0, 3.0]]
    );
    assert_eq!(
        points(&document, of("#32")[0]),
        [[2.0, 1.0, 0.0], [2.0, 2.0, 0.0], [1.0, 2.0, 0.0]]
    );
    assert_eq!(
        points(&document, of("#33")[0]),
        [[2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [0.4, 2.0, 0.0]]
    );
    assert_eq!(of("#42"), [0; 0]);
    assert_eq!((document.unused["parameter-space curve"], document.unused["PLANE"]), (1, 1));
    assert_eq!(document.unit.unwrap().metres, Some(0.0254));
}

#[test]
fn step_lines_may_break_anywhere_and_drawings_may_be_flat() {
    let whole = read(Step, &sample("forms.step"));
    let broken = edited("forms.step", "0.3,", "0.\n3/* ; */,")
        .replace("CARTESIAN_POINT", "cartesian_\npoint");
    assert_eq!(nets(&read(Step, &broken)), nets(&whole));
    let drawing = read(Step, &edited("forms.step", "DEFINITIONAL_", "SHAPE_"));
    assert_eq!(points(&drawing, whole.pieces()), [[0.0; 3], [1.0, 0.5, 0.0]]);
}

#[test]
fn iges_transforms_chain_and_ranges_cut() {
    let document = read(Iges, &sample("shell.igs"));
    // (2, 0, 0) moves by 10 along x, turns about z, and rises by 5.
    assert_eq!(points(&document, 0)[..2], [[0.0, 12.0, 5.0], [0.0, 12.0, 8.0]]);
    let domains: Vec<_> = (1..4).map(|k| document.cut(k).domain.pairs()[0]).collect();
    assert_eq!(domains, [[2.5, 3.0], [3.0, 4.0], [4.0, 4.5]]);
    assert_eq!(points(&document, 1)[0], [1.125, 1.8125, 0.125]);
    assert_eq!(document.unit.unwrap().name, "inch");
}

#[test]
fn iges_takes_other_delimiters_scales_and_no_line_ends() {
    let text = sample("shell.igs");
    for other in [text.replace(',', "/").replace(';', "!"), text.replace('\n', "")] {
        assert_eq!(Format::detect(&other, ""), Some(Iges));
        let document = read(Iges, &other);
        assert_eq!(nets(&document), nets(&read(Iges, &text)));
        assert_eq!(document.unit.unwrap().name, "inch");
    }
    assert_eq!(read(Iges, &edited("shell.igs", "1.,1,2HIN", ".1,2,2HMM")).unit.unwrap().name, "cm");
}

#[test]
fn a_trimmed_iges_surface_moves_with_its_face() {
    let text = sample("shell.igs");
    let face = text.lines().find(|line| line.ends_with("D     11")).unwrap();
    let moved = text.replace(face, &format!("{}{:8}{}", &face[..48], 1, &face[56..]));
    assert_eq!(points(&read(Iges, &moved), 0)[0], [-12.0, 0.0, 10.0]);
}

#[test]
fn other_classes_of_g2_are_counted() {
    let text = format!("400 1 0 4 255 0 0 255\n2\n0 0 0\n1 1 1\n{}", sample("cone.g2"));
    let document = read(G2, &text);
    assert_eq!((document.pieces(), document.unused["point cloud (class 400)"]), (4, 1));
}
