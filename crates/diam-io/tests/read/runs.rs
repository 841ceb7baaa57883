//! Files long enough to be parsed in rounds, with rows that need care in between.

use std::collections::HashMap;

use diam_geo::Decimal;
use diam_io::{Input, ReadOptions};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{auto, directed, read};

const ROWS: usize = 150_000;

/// The rows before which a comment stands.
const BREAKS: [usize; 4] = [3, 60_000, 60_001, 140_000];

fn on_threads(check: impl Fn() + Sync) {
    for threads in [1, 3] {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(&check);
    }
}

fn pairs(ids: u64) -> Vec<[u64; 2]> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(ids);
    (0..ROWS).map(|_| [(); 2].map(|()| rng.random_range(1..=ids))).collect()
}

fn file(top: &str, comment: &str, rows: impl Iterator<Item = String>) -> String {
    let line = |(at, row)| if BREAKS.contains(&at) { format!("{comment}\n{row}") } else { row };
    top.to_owned() + &String::from_iter(rows.enumerate().map(line))
}

#[test]
fn ids_are_numbered_as_they_are_met() {
    let spellings: [fn(u64) -> String; 4] = [
        |id| (id * 11).to_string(),
        |id| (id * 0x1234_5678_9abc).to_string(),
        |id| format!("{}{id}", "n".repeat(1 + id as usize % 20)),
        |id| if id % 3 == 0 { id.to_string() } else { format!("host-{id}.example") },
    ];
    for (spell, (gap, end)) in
        spellings.into_iter().zip([(" ", "\n"), ("\t", "\r\n"), (",", "\n"), (", ", "\n")])
    {
        let ids = Vec::from_iter(pairs(30_000).into_iter().map(|pair| pair.map(spell)));
        let text = file("", "# more", ids.iter().map(|[u, v]| format!("{u}{gap}{v}{end}")));
        let mut numbers = HashMap::new();
        let mut number = |id| {
            let next = numbers.len() as u32;
            *numbers.entry(id).or_insert(next)
        };
        let expected = Vec::from_iter(ids.iter().map(|pair| pair.each_ref().map(&mut number)));
        on_threads(|| {
            let file = read(&auto().with_header(false), &text).unwrap();
            assert!(file.edges() == expected, "{:?}", ids[0]);
            assert!(numbers.iter().all(|(id, &v)| file.labels().get(v).to_string() == **id));
        });
    }
}

#[test]
fn numbered_formats_keep_every_edge_and_the_line_of_a_fault() {
    let pairs = pairs(900);
    let expected = Vec::from_iter(pairs.iter().map(|pair| pair.map(|id| id as u32 - 1)));
    let matrix = format!("%%MatrixMarket matrix coordinate pattern general\n900 900 {ROWS}\n");
    let formats: [(String, &str, &str, ReadOptions); 3] = [
        (format!("p tw 900 {ROWS}\n"), "", "", auto()),
        (format!("p sp 900 {ROWS}\n"), "a ", " 12", directed()),
        (matrix, "", "", auto()),
    ];
    for (top, before, after, options) in formats {
        let text =
            file(&top, "% more", pairs.iter().map(|[u, v]| format!("{before}{u} {v}{after}\n")));
        let at = text[..text.len() * 4 / 5].rfind('\n').unwrap() + 1;
        let line = text[..at].lines().count() as u64 + 1;
        on_threads(|| {
            assert!(read(&options, &text).unwrap().edges() == expected, "{top}");
            for fault in ["1 901", "0 1", "1 \0"] {
                let broken = format!("{}{before}{fault}{after}\n{}", &text[..at], &text[at..]);
                assert_eq!(read(&options, broken).unwrap_err().line(), Some(line), "{top}{fault}");
            }
        });
    }
}

#[test]
fn points_keep_their_digits_and_their_order() {
    let spell = |id: u64| match id % 5 {
        _ if id.is_multiple_of(99_991) => format!("0.{id}1234567890123456789"),
        0 => format!("-{}.{id:08}", id % 90),
        1 => format!("{id}e-7"),
        _ => (id as f64 / 7e5).to_string(),
    };
    let cells = Vec::from_iter(pairs(1_000_000).into_iter().map(|pair| pair.map(spell)));
    let rows = cells.iter().enumerate().map(|(at, [x, y])| format!("p{at},{y},{x},{at}\n"));
    let text = file("name,y,x,z\n", "# more", rows);
    let expected = Vec::from_iter(
        cells.iter().map(|it| it.each_ref().map(|it| it.parse::<Decimal>().unwrap())),
    );
    on_threads(|| {
        let points = |options: ReadOptions, text: &str| {
            options.points(Input::reader("test", text.as_bytes()))
        };
        let space = points(auto().with_z_column("z"), &text).unwrap();
        assert!(space.points().as_slice() == expected);
        assert!(space.z().unwrap().iter().cloned().eq((0..ROWS as i64).map(Decimal::from)));
        let beyond = format!("{text}q1,91,0,0\n{}", "q2,0,0,0\n".repeat(200));
        let refused = points(auto().with_globe(true), &beyond).unwrap_err();
        assert_eq!(refused.line(), Some(text.lines().count() as u64 + 1));
    });
}
