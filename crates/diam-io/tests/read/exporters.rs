//! Random graphs as NetworkX, igraph, pandas and R write them, with further columns in random order.
//! Each is read rightly, doubted or refused.

use std::collections::BTreeSet;

use diam_io::{Column, Error, GraphFile, Table};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use crate::{all_hold, auto, lengths, read, spell};

#[derive(Clone)]
struct Field {
    name: String,
    cells: Vec<String>,
    is_text: bool,
}

/// The two ends, the weights, and further columns.
struct Sample {
    ends: [Field; 2],
    weights: Field,
    others: Vec<Field>,
}

fn field(name: &str, is_text: bool, cells: impl Iterator<Item = String>) -> Field {
    Field { name: name.to_owned(), cells: cells.collect(), is_text }
}

/// A tree, a star, a bipartite graph or any graph, with no loops or repeated edges.
fn edges(rng: &mut Rng) -> Vec<[usize; 2]> {
    let count = *[4, 5, 8, 12, 30, 90].choose(rng).unwrap();
    let shape = rng.random_range(0..6);
    let mut pair = |at: usize| match shape {
        0 => [rng.random_range(0..at), at],
        1 => [0, at],
        2 => [rng.random_range(0..count / 2), rng.random_range(count / 2..count)],
        _ => [rng.random_range(0..count), rng.random_range(0..count)],
    };
    let listed: Vec<_> = (1..if shape < 2 { count } else { 3 * count }).map(&mut pair).collect();
    let distinct: BTreeSet<_> =
        listed.into_iter().filter(|[u, v]| u != v).map(|[u, v]| [u.min(v), u.max(v)]).collect();
    let mut edges = Vec::from_iter(distinct);
    if rng.random() {
        edges.shuffle(rng);
    }
    if edges.len() < 3 { self::edges(rng) } else { edges }
}

fn sample(rng: &mut Rng) -> Sample {
    let (edges, style) = (edges(rng), rng.random_range(0..6));
    let id = |v: usize| match style {
        0 => v.to_string(),
        1 => (v + 1).to_string(),
        2 => (1000 + 37 * v).to_string(),
        3 => format!("gene{v}"),
        4 => [v / 26, v % 26].map(|letter| char::from(b'a' + letter as u8)).iter().collect(),
        _ => format!("Port {v}"),
    };
    let names = [["source", "target"], ["from", "to"], ["node1", "node2"], ["who", "whom"]]
        .choose(rng)
        .unwrap();
    let ends =
        [0, 1].map(|end| field(names[end], style > 2, edges.iter().map(|edge| id(edge[end]))));
    let mut column = |name, is_text, cell: &dyn Fn(usize, u32) -> String| {
        field(name, is_text, (0..edges.len()).map(|row| cell(row, rng.random_range(0..1000))))
    };
    let weights = column("weight", false, &|_, random| (1 + random % 9).to_string());
    let mut others = vec![
        column("serial", false, &|row, _| (row + 1).to_string()),
        column("batch", false, &|_, random| (random % 12).to_string()),
        column("share", false, &|_, random| format!("0.{random:03}1")),
        column("kind", true, &|_, random| ["road", "rail", "sea"][random as usize % 3].to_owned()),
        column("ticket", true, &|row, random| format!("T{random}x{row}")),
        column("seen", true, &|_, random| format!("2024-01-{:02}", 1 + random % 28)),
    ];
    others.shuffle(rng);
    others.truncate(rng.random_range(0..4));
    Sample { ends, weights, others }
}

impl Sample {
    fn rows(&self, row: impl Fn(usize) -> String) -> String {
        (0..self.weights.cells.len()).map(|at| row(at) + "\n").collect()
    }

    /// `write_edgelist`, whose attributes follow the ends as a dictionary or as cells.
    fn networkx(&self, rng: &mut Rng) -> String {
        let (delimiter, as_dictionary) = (*[" ", ",", "\t"].choose(rng).unwrap(), rng.random());
        let mut attributes: Vec<_> = self.others.iter().chain([&self.weights]).collect();
        attributes.shuffle(rng);
        self.rows(|at| {
            let cells = attributes.iter().map(|it| match (as_dictionary, it.is_text) {
                (true, true) => format!("'{}': '{}'", it.name, it.cells[at]),
                (true, false) => format!("'{}': {}", it.name, it.cells[at]),
                (false, _) => it.cells[at].clone(),
            });
            let cells: Vec<_> = cells.collect();
            let rest = if as_dictionary {
                format!("{{{}}}", cells.join(", "))
            } else {
                cells.join(delimiter)
            };
            [&*self.ends[0].cells[at], &self.ends[1].cells[at], &rest].join(delimiter)
        })
    }

    /// `write_ncol`.
    fn igraph(&self) -> String {
        self.rows(|at| {
            [&self.ends[0], &self.ends[1], &self.weights].map(|it| &*it.cells[at]).join(" ")
        })
    }

    /// The columns in random order, perhaps with the names that `made_up` gives by position.
    fn frame(&self, rng: &mut Rng, made_up: Option<fn(usize) -> String>) -> Vec<Field> {
        let mut fields: Vec<_> =
            self.ends.iter().chain(&self.others).chain([&self.weights]).cloned().collect();
        fields.shuffle(rng);
        if let Some(name) = made_up.filter(|_| rng.random_bool(0.3)) {
            fields.iter_mut().enumerate().for_each(|(at, field)| field.name = name(at));
        }
        fields
    }

    /// `to_csv` with no quotes and an index from 0, or `write.csv` with quotes and row names from 1.
    fn csv(&self, fields: &[Field], quote: &str, first_index: Option<usize>) -> String {
        let quoted = |text: &str| format!("{quote}{text}{quote}");
        let header = first_index.map(|_| "").into_iter().chain(fields.iter().map(|it| &*it.name));
        let row = |at: usize| {
            let cells = fields
                .iter()
                .map(|it| if it.is_text { quoted(&it.cells[at]) } else { it.cells[at].clone() });
            first_index
                .map(|first| quoted(&(first + at).to_string()))
                .into_iter()
                .chain(cells)
                .collect::<Vec<_>>()
                .join(",")
        };
        header.map(quoted).collect::<Vec<_>>().join(",") + "\n" + &self.rows(row)
    }

    /// Whether `file` has these edges, with these weights if it has any.
    fn is(&self, file: &GraphFile) -> bool {
        let label = |v| file.labels().get(v).to_string();
        let found = file.edges().iter().zip(lengths(file)).enumerate();
        file.edges().len() == self.weights.cells.len()
            && found.into_iter().all(|(at, (&[u, v], length))| {
                BTreeSet::from([label(u), label(v)])
                    == self.ends.iter().map(|it| it.cells[at].clone()).collect()
                    && (length.is_empty() || length[1..] == self.weights.cells[at])
            })
    }
}

#[test]
fn no_export_is_read_wrongly_in_silence() {
    let mut rng = Rng::seed_from_u64(13);
    let (mut failures, mut right, rounds) = (Vec::new(), 0, 6000);
    for round in 0..rounds {
        let sample = sample(&mut rng);
        let text = match round % 4 {
            0 => sample.networkx(&mut rng),
            1 => sample.igraph(),
            2 => sample.csv(
                &sample.frame(&mut rng, Some(|at| at.to_string())),
                "",
                rng.random::<bool>().then_some(0),
            ),
            _ => sample.csv(
                &sample.frame(&mut rng, Some(|at| format!("V{}", at + 1))),
                "\"",
                rng.random::<bool>().then_some(1),
            ),
        };
        let Ok(file) = read(&auto().with_weighted(rng.random()), &text) else { continue };
        if file.doubts().is_empty() {
            right += 1;
            failures.push(
                (!sample.is(&file))
                    .then(|| format!("{:?}: {:.60}", format!("{text:.150}"), spell(&file))),
            );
        }
    }
    all_hold(failures.into_iter().filter(Option::is_some).take(20));
    // Doubting everything would pass too.
    assert!(3 * right > 2 * rounds, "{right} of {rounds}");
}

#[test]
fn columns_in_memory_read_as_their_csv_file_does() {
    let mut rng = Rng::seed_from_u64(14);
    let outcome = |file: Result<GraphFile, Error>| {
        file.map(|file| {
            (spell(&file), file.doubts().iter().map(|it| it.kind()).collect::<Vec<_>>())
        })
        .map_err(|error| error.kind())
    };
    for _ in 0..1000 {
        let sample = sample(&mut rng);
        let fields = sample.frame(&mut rng, Some(|at| format!("V{}", at + 1)));
        let table =
            fields.iter().fold(Table::new("frame"), |table, Field { name, cells, is_text }| {
                let column =
                    match cells.iter().map(|cell| cell.parse()).collect::<Result<Vec<i64>, _>>() {
                        _ if *is_text => Column::texts(cells.iter().map(Some)),
                        Ok(numbers) => Column::integers(numbers),
                        Err(_) => Column::floats(
                            cells.iter().map(|cell| cell.parse().unwrap()).collect::<Vec<_>>(),
                        ),
                    };
                table.with_column(name, column)
            });
        let (options, text) = (auto().with_weighted(rng.random()), sample.csv(&fields, "", None));
        let from_text = read(&options.clone().with_header(true), &text);
        assert_eq!(outcome(options.graph_from_table(&table)), outcome(from_text), "{text}");
    }
}
