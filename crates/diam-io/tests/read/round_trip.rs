//! Seeded random graphs, written in every format and disguise, and read back with no options.

use std::io::Read;

use diam_io::{ErrorKind, Format, GraphFile, Input};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use crate::writers::{Sample, compress};
use crate::{auto, lengths, named, read};

fn graph_formats() -> impl Iterator<Item = Format> {
    Format::ALL.iter().copied().filter(|format| {
        // These name no vertices, or are not text. Their own tests write them.
        !format.holds_points()
            && !matches!(
                format,
                Format::Stl
                    | Format::Parquet
                    | Format::Osm
                    | Format::GeoPackage
                    | Format::Shapefile
            )
    })
}

/// A graph with at least one edge.
fn sample(rng: &mut Rng) -> Sample {
    let count = *[2, 3, 4, 5, 8, 9, 16, 17, 64].choose(rng).unwrap();
    let density = rng.random_range(0.5..4.0) / count as f64;
    let pairs = (0..count).flat_map(|v| (0..v).map(move |u| (u, v)));
    let chosen: Vec<_> = pairs.filter(|_| rng.random_bool(density.min(0.9))).collect();
    let edges: Vec<_> = chosen.into_iter().map(|(u, v)| (u, v, rng.random_range(1..100))).collect();
    if edges.is_empty() { sample(rng) } else { Sample { count, edges } }
}

/// The edges by their labels, counted from `first`, in a canonical order.
fn canonical(file: &GraphFile, first: u64) -> Vec<(usize, usize, String)> {
    let id = |v| (file.labels().get(v).number().unwrap() - first) as usize;
    let edges = file.edges().iter().zip(lengths(file));
    let mut edges: Vec<_> =
        edges.map(|(&[u, v], length)| (id(u).min(id(v)), id(u).max(id(v)), length)).collect();
    edges.sort_by_key(|&(u, v, _)| (v, u));
    edges
}

/// The text as some system would save it.
fn disguise(text: &str, rng: &mut Rng) -> Vec<u8> {
    let text = text.replace('\n', ["\n", "\r\n", "\r"].choose(rng).unwrap());
    let marked = format!("\u{feff}{text}");
    let bytes = match rng.random_range(0..8) {
        0 => marked.into_bytes(),
        1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        2 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        3 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        4 => marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        5 => text.chars().map(|c| c as u8).collect(),
        _ => text.into_bytes(),
    };
    let (head, tail) = bytes.split_at(rng.random_range(0..=bytes.len()));
    let codec = rng.random_range(0..8u8).saturating_sub(4);
    [compress(head, codec), compress(tail, codec)].concat()
}

/// Gives its bytes a few at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

#[test]
fn every_format_reads_back_what_was_written() {
    use Format::*;
    let mut rng = Rng::seed_from_u64(1);
    for _ in 0..60 {
        let sample = sample(&mut rng);
        for format in graph_formats() {
            let from_zero = matches!(format, Graph6 | Sparse6 | Digraph6 | Off | Ply);
            let weighted =
                !from_zero && !matches!(format, Obj | Pace | AdjacencyList | Sif) && rng.random();
            let text = sample.write(format);
            let bytes = disguise(&text, &mut rng);
            let input =
                Input::reader("test", Trickle(&bytes, *[1, 7, 1 << 20].choose(&mut rng).unwrap()));
            let file = auto()
                .with_weighted(weighted)
                .graph(input)
                .unwrap_or_else(|error| panic!("{error}\n{text}"));
            let length = |length| if weighted { format!("={length}") } else { String::new() };
            let expected: Vec<_> =
                sample.edges.iter().map(|&(u, v, it)| (u, v, length(it))).collect();
            assert_eq!(
                (file.format(), canonical(&file, u64::from(!from_zero))),
                (format, expected),
                "{text}"
            );
            assert!(
                matches!(format, EdgeList | Konect) || file.vertex_count() == sample.count,
                "{text}"
            );
        }
        let text = read(&auto(), sample.write(Ply)).unwrap();
        let binary = read(&auto(), sample.binary_ply(rng.random())).unwrap();
        assert_eq!((binary.vertex_count(), binary.edges()), (sample.count, text.edges()));
    }
}

#[test]
fn bare_numbers_are_told_apart() {
    let mut rng = Rng::seed_from_u64(2);
    for _ in 0..1500 {
        let mut sample = sample(&mut rng);
        let unweighted =
            |line: &str| line.split(' ').step_by(2).collect::<Vec<_>>().join(" ") + "\n";
        let rows: String = sample.write(Format::Metis).lines().skip(1).map(unweighted).collect();
        let metis = format!("{} {}\n{rows}", sample.count, sample.edges.len());
        assert_eq!(read(&auto(), &metis).map(|file| file.format()), Ok(Format::Metis), "{metis}");

        sample.edges.shuffle(&mut rng);
        let (first, columns) = (rng.random_range(0..2), rng.random_range(2..4));
        let row = |&(u, v, length): &(usize, usize, u32)| {
            let [u, v] = if rng.random() { [u, v] } else { [v, u] };
            [u + first, v + first, length as usize].map(|it| it.to_string())[..columns].join(" ")
                + "\n"
        };
        let list: String = sample.edges.iter().map(row).collect();
        let found = read(&auto(), &list).map(|file| (file.format(), file.edges().len()));
        assert_eq!(found, Ok((Format::EdgeList, sample.edges.len())), "{list}");
    }
}

#[test]
fn lists_of_words_are_read_whole() {
    let mut rng = Rng::seed_from_u64(7);
    let names = ["a", "b", "c", "e", "f", "p", "u", "v", "x", "y", "graph", "OFF", "name"];
    for _ in 0..5000 {
        let mut pool = names;
        pool.shuffle(&mut rng);
        let (count, with_lengths) = (rng.random_range(3..7), rng.random());
        let delimiter = *[" ", ",", "\t", ";"].choose(&mut rng).unwrap();
        // A cycle, so that the first row's words recur and it cannot be a header.
        let mut rows: Vec<_> = (0..count)
            .map(|at| {
                let length = if with_lengths {
                    format!("{delimiter}{}", rng.random_range(0..4))
                } else {
                    String::new()
                };
                format!("{}{delimiter}{}{length}\n", pool[at], pool[(at + 1) % count])
            })
            .collect();
        rows.shuffle(&mut rng);
        let text = rows.concat();
        let found = read(&auto(), &text).map(|file| (file.vertex_count(), file.edges().len()));
        assert_eq!(found, Ok((count, count)), "{text}");
    }
}

#[test]
fn ids_of_every_size_are_numbered_as_first_met() {
    let mut rng = Rng::seed_from_u64(3);
    for (delimiter, extra) in [(" ", ""), ("\t", "\t1.5"), (", ", ""), (";", ";2;-3")] {
        let id = |rng: &mut Rng| match rng.random_range(0..100) {
            0 => format!("0{}", rng.random_range(0..50)),
            1 => format!("user_{}", "x".repeat(rng.random_range(0..20))),
            2..10 => (rng.random::<u64>() >> rng.random_range(0..64)).to_string(),
            _ => rng.random_range(0..300_000).to_string(),
        };
        let ids: Vec<_> = (0..80_000).map(|_| id(&mut rng)).collect();
        let text: String = ids.chunks(2).map(|pair| pair.join(delimiter) + extra + "\n").collect();
        let file = read(&auto(), text).unwrap();
        let mut seen = std::collections::HashMap::new();
        assert_eq!(file.edges().len(), ids.len() / 2);
        for (id, &vertex) in ids.iter().zip(file.edges().as_flattened()) {
            let next = seen.len() as u32;
            assert_eq!(vertex, *seen.entry(id).or_insert(next));
            assert_eq!(&file.labels().get(vertex).to_string(), id);
        }
    }
}

#[test]
fn a_long_list_reads_the_same_on_one_thread_and_two() {
    let mut rng = Rng::seed_from_u64(8);
    let mut rows = |count| -> String {
        (0..count)
            .map(|_| format!("{} {}\n", rng.random_range(0..9999), rng.random::<u32>()))
            .collect()
    };
    let text = rows(350_000) + "# a pause\n" + &rows(1000);
    let [one, two] = [1, 2].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let error = pool.install(|| read(&auto(), text.clone() + "7\n")).unwrap_err();
        assert_eq!(error.line(), Some(351_002));
        pool.install(|| read(&auto(), &text)).unwrap()
    });
    assert_eq!(one.edges().len(), 351_000);
    assert!(one.edges() == two.edges() && one.labels().iter().eq(two.labels().iter()));
}

#[test]
fn awkward_labels_survive_quoting() {
    let mut rng = Rng::seed_from_u64(4);
    let pieces =
        ["a", "B", "é", "木", "#", "%", ",", ";", "\"", "'", " x", "|", "7", "=", "(", "{"];
    for _ in 0..500 {
        let label = |rng: &mut Rng| {
            (0..rng.random_range(1..5)).map(|_| *pieces.choose(rng).unwrap()).collect::<String>()
        };
        let labels: Vec<_> =
            (0..rng.random_range(1..9) * 2).map(|_| label(&mut rng).trim().to_owned()).collect();
        let delimiter = *[",", ";", "\t", " "].choose(&mut rng).unwrap();
        let quoted: Vec<_> =
            labels.iter().map(|it| format!("\"{}\"", it.replace('"', "\"\""))).collect();
        let rows: String = quoted.chunks(2).map(|pair| pair.join(delimiter) + "\n").collect();
        let text = format!("from{delimiter}to\n{rows}");
        let file = read(&auto(), &text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let found: Vec<_> =
            file.edges().as_flattened().iter().map(|&v| file.labels().get(v).to_string()).collect();
        assert_eq!(found, labels, "{text}");
    }
}

#[test]
fn points_keep_their_digits() {
    let mut rng = Rng::seed_from_u64(5);
    for _ in 0..200 {
        let number =
            |rng: &mut Rng| format!("{:.*e}", rng.random_range(1..25), rng.random_range(-1e3..1e3));
        let points: Vec<_> =
            (0..rng.random_range(1..9)).map(|_| [number(&mut rng), number(&mut rng)]).collect();
        let rows =
            |row: &dyn Fn(&[String; 2]) -> String| points.iter().map(row).collect::<String>();
        let text = match rng.random_range(0..5) {
            0 => rows(&|[x, y]| format!("{x} {y}\n")),
            1 => rows(&|[x, y]| format!("{x};{y}\n").replace('.', ",")),
            2 => format!("name,Y,X\n{}", rows(&|[x, y]| format!("\"é, e\",{y},{x}\n"))),
            3 => format!(
                "NAME : t\nNODE_COORD_SECTION\n{}EOF\n",
                rows(&|[x, y]| format!("1 {x} {y}\n"))
            ),
            _ => rows(&|[x, y]| format!("{{\"type\": \"Point\", \"coordinates\": [{x}, {y}]}}\n")),
        };
        let bytes = disguise(&text, &mut rng);
        let file = auto()
            .points(Input::reader("test", Trickle(&bytes, 5)))
            .unwrap_or_else(|error| panic!("{error}\n{text}"));
        let expected: Vec<[diam_geo::Decimal; 2]> =
            points.iter().map(|it| it.each_ref().map(|it| it.parse().unwrap())).collect();
        assert_eq!(file.points().as_slice(), expected, "{text}");
    }
}

#[test]
fn no_cut_of_an_archive_or_of_a_counted_format_passes() {
    use Format::*;
    let sample = Sample { count: 12, edges: (1..12).map(|v| (v / 2, v, 35)).collect() };
    for codec in 1..=3 {
        let bytes = compress(sample.write(EdgeList).as_bytes(), codec);
        for cut in 6..bytes.len() {
            assert_eq!(read(&auto(), &bytes[..cut]).unwrap_err().kind(), ErrorKind::Truncated);
        }
    }
    for format in [
        Metis,
        Dimacs,
        Pace,
        MatrixMarket,
        Konect,
        Gml,
        GraphMl,
        Graph6,
        Off,
        Ply,
        Gexf,
        NodeLink,
        Cytoscape,
        Dot,
        Tntp,
    ] {
        let text = sample.write(format);
        // Within its last number a file is still whole, and within its header it is not yet known.
        let last = text.trim_end().trim_end_matches(|c: char| c.is_ascii_digit()).len();
        for cut in text.len() / 4..last {
            for options in [auto(), named(format.name())] {
                let outcome = read(&options, &text.as_bytes()[..cut]);
                assert!(outcome.is_err(), "{}", String::from_utf8_lossy(&text.as_bytes()[..cut]));
            }
        }
    }
    let bytes = sample.binary_ply(true);
    assert!((30..bytes.len()).all(|cut| read(&auto(), &bytes[..cut]).is_err()));
}

#[test]
fn damaged_files_never_panic_or_name_a_vertex_that_is_not_there() {
    let mut rng = Rng::seed_from_u64(6);
    for _ in 0..150 {
        let sample = sample(&mut rng);
        for format in graph_formats().filter(|_| sample.count < 20) {
            let mut bytes = sample.write(format).into_bytes();
            for _ in 0..3 {
                let at = rng.random_range(0..bytes.len());
                bytes[at] = *b"019 \n\"#,-[]<~\xc3".choose(&mut rng).unwrap();
            }
            let options = auto().with_weighted(rng.random()).with_directed(rng.random());
            match read(&options, &bytes) {
                Ok(file) => assert!(
                    file.edges().as_flattened().iter().all(|&v| (v as usize) < file.vertex_count())
                ),
                Err(error) => assert_eq!(error.file(), Some("test")),
            }
        }
    }
}
