//! Writers of every format, for the round trips.

use std::io::Write;

use diam_io::Format;

/// A simple graph with its edges in order of their higher ends, each with a length.
pub struct Sample {
    pub count: usize,
    pub edges: Vec<(usize, usize, u32)>,
}

impl Sample {
    fn each_edge(&self, line: impl Fn(usize, usize, u32) -> String) -> String {
        self.edges.iter().map(|&(u, v, length)| line(u + 1, v + 1, length)).collect()
    }

    fn each_vertex(&self, line: impl Fn(usize) -> String) -> String {
        (1..=self.count).map(line).collect()
    }

    /// The length between two vertices numbered from 1, or zero.
    fn entry(&self, a: usize, b: usize) -> u32 {
        let joins = |&&(u, v, _): &&(usize, usize, u32)| (u + 1, v + 1) == (a.min(b), a.max(b));
        self.edges.iter().find(joins).map_or(0, |edge| edge.2)
    }

    fn neighbours(&self, u: usize, word: impl Fn(usize, u32) -> String) -> String {
        self.each_vertex(|v| {
            if self.entry(u, v) > 0 { word(v, self.entry(u, v)) } else { String::new() }
        })
    }

    pub fn write(&self, format: Format) -> String {
        let (n, m) = (self.count, self.edges.len());
        let triples =
            |prefix: &str| self.each_edge(|u, v, length| format!("{prefix}{u} {v} {length}\n"));
        match format {
            Format::EdgeList => format!("source,target,weight\n{}", triples("").replace(' ', ",")),
            Format::AdjacencyList => self
                .each_vertex(|u| format!("{u}:{}\n", self.neighbours(u, |v, _| format!(" {v}")))),
            Format::AdjacencyMatrix => {
                let row =
                    |u| format!("{u}{}\n", self.each_vertex(|v| format!(",{}", self.entry(u, v))));
                self.each_vertex(|v| format!(",{v}")) + "\n" + &self.each_vertex(row)
            }
            Format::Metis => {
                let row = |u| self.neighbours(u, |v, length| format!("{v} {length} ")) + "\n";
                format!("{n} {m} 001\n{}", self.each_vertex(row))
            }
            Format::Dimacs => format!("c é\np sp {n} {m}\n{}", triples("a ")),
            Format::Pace => {
                format!("p tw {n} {m}\n{}", self.each_edge(|u, v, _| format!("{u} {v}\n")))
            }
            Format::MatrixMarket => format!(
                "%%MatrixMarket matrix coordinate integer general\n{n} {n} {m}\n{}",
                triples("")
            ),
            Format::Konect => format!("% sym posweighted\n% {m} {n} {n}\n{}", triples("")),
            Format::Pajek => format!(
                "*Vertices {n}\n{}*Edges\n{}",
                self.each_vertex(|v| format!("{v} \"é\"\n")),
                triples("")
            ),
            Format::Gml => format!(
                "graph [\n{}{}]\n",
                self.each_vertex(|v| format!("node [ id {v} label \"é\" ]\n")),
                self.each_edge(|u, v, length| format!(
                    "edge [ source {u} target {v} weight {length} ]\n"
                )),
            ),
            Format::GraphMl => format!(
                "<graphml><key id='w' attr.name='weight'/><graph><!-- é -->\n{}{}</graph></graphml>\n",
                self.each_vertex(|v| format!("<node id='{v}'/>\n")),
                self.each_edge(|u, v, length| format!(
                    "<edge source='{u}' target='{v}'><data key='w'>{length}</data></edge>\n"
                )),
            ),
            Format::Graph6 => {
                let bits = (1..=n).flat_map(|v| (1..v).map(move |u| self.entry(u, v) > 0));
                self.nauty("", bits.collect(), false)
            }
            Format::Digraph6 => {
                let bits =
                    (1..=n).flat_map(|u| (1..=n).map(move |v| u < v && self.entry(u, v) > 0));
                self.nauty("&", bits.collect(), false)
            }
            Format::Sparse6 => self.nauty(":", self.sparse_bits(), true),
            Format::Off => format!("OFF\n{n} {m} 0\n{}{}", "0 0 0\n".repeat(n), self.faces()),
            Format::Obj => {
                "v 0 0 0\n".repeat(n) + &self.each_edge(|u, v, _| format!("l {u} {v}\n"))
            }
            Format::Ply => self.ply_header("ascii") + &"0.5\n".repeat(n) + &self.faces(),
            Format::Sif => {
                self.each_vertex(|v| format!("{v}\n"))
                    + &self.each_edge(|u, v, _| format!("{u} pp {v}\n"))
            }
            Format::Gexf => format!(
                "<gexf><graph><nodes>\n{}</nodes><edges>\n{}</edges></graph></gexf>\n",
                self.each_vertex(|v| format!("<node id='{v}' label='é'/>\n")),
                self.each_edge(|u, v, length| format!(
                    "<edge source='{u}' target='{v}' weight='{length}'/>\n"
                )),
            ),
            Format::NodeLink => self.json("", ""),
            Format::Cytoscape => format!("{{\"elements\": {}}}", self.json("{\"data\": ", "}")),
            Format::Dot => format!(
                "graph {{\n{}{}}}\n",
                self.each_vertex(|v| format!("{v} [label=\"é\"];\n")),
                self.each_edge(|u, v, length| format!("{u} -- {v} [weight={length}];\n")),
            ),
            Format::Tntp => format!(
                "<NUMBER OF NODES> {n}\n<NUMBER OF LINKS> {m}\n<END OF METADATA>\n{}",
                self.each_edge(|u, v, length| format!("\t{u}\t{v}\t900\t{length}\t;\n")),
            ),
            other => panic!("{other} holds no graph"),
        }
    }

    fn json(&self, open: &str, close: &str) -> String {
        let nodes = self.each_vertex(|v| format!(",\n{open}{{\"id\": {v}}}{close}"));
        let edges = self.each_edge(|u, v, length| {
            format!(",\n{open}{{\"source\": {u}, \"target\": {v}, \"weight\": {length}}}{close}")
        });
        format!("{{\"nodes\": [{}], \"edges\": [{}]}}\n", &nodes[1..], &edges[1..])
    }

    fn faces(&self) -> String {
        self.each_edge(|u, v, _| format!("2 {} {}\n", u - 1, v - 1))
    }

    fn ply_header(&self, format: &str) -> String {
        let (n, m) = (self.count, self.edges.len());
        format!(
            "ply\nformat {format} 1.0\nelement vertex {n}\nproperty float x\n\
             element face {m}\nproperty list uchar int vertex_indices\nend_header\n"
        )
    }

    pub fn binary_ply(&self, big_endian: bool) -> Vec<u8> {
        let format = if big_endian { "binary_big_endian" } else { "binary_little_endian" };
        let word = if big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
        let mut bytes = self.ply_header(format).into_bytes();
        bytes.extend(word(0.5f32.to_bits()).repeat(self.count));
        for &(u, v, _) in &self.edges {
            bytes.push(2);
            bytes.extend([u, v].into_iter().flat_map(|end| word(end as u32)));
        }
        bytes
    }

    fn sparse_bits(&self) -> Vec<bool> {
        let width = self.count.next_power_of_two().ilog2() as usize;
        let (mut bits, mut current) = (Vec::new(), 0);
        let mut step = |advance: bool, x: usize| {
            bits.push(advance);
            bits.extend((0..width).rev().map(|bit| x >> bit & 1 == 1));
        };
        for &(u, v, _) in &self.edges {
            if v > current + 1 {
                step(true, v);
            }
            step(v == current + 1, u);
            current = v;
        }
        // Padding of ones alone would read as a loop on the last vertex.
        let padding = bits.len().next_multiple_of(6) - bits.len();
        if self.count == 1 << width && current + 2 == self.count && padding > width {
            bits.push(false);
        }
        bits
    }

    fn nauty(&self, mark: &str, mut bits: Vec<bool>, padding: bool) -> String {
        let n = self.count;
        bits.resize(bits.len().next_multiple_of(6), padding);
        let size = if n < 63 { vec![n] } else { vec![63, n >> 12, n >> 6 & 63, n & 63] };
        let data =
            bits.chunks(6).map(|six| six.iter().fold(0, |it, &bit| 2 * it + usize::from(bit)));
        let body: String =
            size.into_iter().chain(data).map(|six| char::from(six as u8 + 63)).collect();
        format!("{mark}{body}\n")
    }
}

/// `codec` is 0 for none, then gzip, xz and zstd.
pub fn compress(bytes: &[u8], codec: u8) -> Vec<u8> {
    match codec {
        0 => bytes.to_vec(),
        1 => {
            let mut encoder =
                flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
            encoder.write_all(bytes).unwrap();
            encoder.finish().unwrap()
        }
        2 => liblzma::encode_all(bytes, 0).unwrap(),
        _ => zstd::encode_all(bytes, 1).unwrap(),
    }
}
