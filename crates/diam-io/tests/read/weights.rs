//! Weights of vertices, from a table and from the attributes of each format.

use diam_graph::{Control, Stop};
use diam_io::ErrorKind::{Ambiguous, Malformed, Option as BadOption, VertexWeight};
use diam_io::{Column, Error, Input, Labels, Note, ReadOptions, Table, VertexWeights, WeightTable};

use crate::{Refusal, all_hold, auto, read, unless_refused, weighted};

/// `jobs=1,0,2.5`, and a `?` for each doubt.
fn spell(weights: &VertexWeights, notes: &[Note]) -> String {
    let column = |(name, values): (&str, &[f64])| {
        format!("{name}={}", Vec::from_iter(values.iter().map(f64::to_string)).join(","))
    };
    let doubts = notes.iter().filter(|it| it.is_doubt()).map(|_| "?".to_owned());
    Vec::from_iter(weights.iter().map(column).chain(doubts)).join(" ")
}

fn asking(names: &[&str]) -> ReadOptions {
    names.iter().copied().fold(auto(), ReadOptions::with_vertex_weight)
}

/// For a network whose vertices are `a`, `b`, `1` and `2`.
fn table(options: &ReadOptions, bytes: impl AsRef<[u8]>) -> Result<String, Error> {
    let table = WeightTable::read(Input::reader("test", bytes.as_ref()), options)?;
    let (weights, notes) = table.among(&Labels::from_texts(["a", "b", "1", "2"]))?;
    Ok(spell(&weights, &notes))
}

fn graph(options: &ReadOptions, text: &str) -> Result<String, Error> {
    read(options, text).map(|file| spell(file.vertex_weights(), file.notes()))
}

fn points(options: &ReadOptions, text: &str) -> Result<String, Error> {
    let file = options.points(Input::reader("test", text.as_bytes()))?;
    Ok(spell(file.vertex_weights(), file.notes()))
}

#[track_caller]
fn gives(read: impl Fn(&str) -> Result<String, Error>, cases: &[(&str, &str)]) {
    all_hold(cases.iter().map(|&(text, expected)| {
        let found = read(text).unwrap_or_else(|error| error.to_string());
        (found != expected).then(|| format!("{text:?}: {found}"))
    }));
}

#[track_caller]
fn refuses(read: impl Fn(&str) -> Result<String, Error>, cases: &[Refusal]) {
    all_hold(cases.iter().map(|&case| unless_refused(read(case.0), case)));
}

#[test]
fn tables_as_people_save_them() {
    gives(
        |text| table(&auto(), text),
        &[
            ("vertex,jobs,shops\nb,2.5,1\n1,1e3,0\n", "jobs=0,2.5,1000,0 shops=0,1,0,0"),
            ("\u{feff}id;jobs\r\n\r\n\"b\";2,5\r\n", "jobs=0,2.5,0,0"),
            ("Jobs by stop\n\nstop\tall jobs\na\t 7 \n", "all jobs=7,0,0,0"),
            ("Jobs, 2020\nstop,jobs,shops\na,7,1\n", "jobs=7,0,0,0 shops=1,0,0,0"),
            ("# vertex jobs\n1 7\n2 8\n", "jobs=0,0,7,8"),
            ("node,jobs\n1.0,7\n2.000e+00,8\n", "jobs=0,0,7,8"),
            ("node,town,jobs,\na,Oslo,7,\nb,Bergen,8,\n", "jobs=7,8,0,0"),
            ("node,school\na,True\nb,false\n", "school=1,0,0,0"),
            ("node,jobs\na,\"1,250,000\"\nnode,jobs\nb,-0\n", "jobs=1250000,0,0,0"),
            ("vertex,2019,2020\na,1,2\n", "2019=1,0,0,0 2020=2,0,0,0"),
            // pandas' and R's row numbers, and pandas' index of labels.
            (",node,jobs\n0,2,7\n1,1,8\n", "jobs=0,0,8,7"),
            ("\"stop\" \"jobs\"\n\"1\" \"b\" 7\n\"2\" \"a\" 8\n", "jobs=8,7,0,0"),
            (",0\na,7\n", "0=7,0,0,0"),
        ],
    );
    let utf_16 = Vec::from_iter("\u{feff}id,jobs\na,7".encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(table(&auto(), utf_16).unwrap(), "jobs=7,0,0,0");
}

#[test]
fn other_plausible_readings_are_doubts() {
    gives(
        |text| table(&auto(), text),
        &[
            ("zone,2020\na,7\n", "2020=7,0,0,0 ?"),
            ("b,many\na,7\n", "many=7,0,0,0 ?"),
            (",stop,jobs\n1,2,7\n2,1,8\n", "stop=0,0,2,1 jobs=0,0,7,8 ?"),
            ("row,node_id,jobs\n1,2,7\n", "node_id=0,0,2,0 jobs=0,0,7,0 ?"),
            ("id,jobs,shops\na,1,x\nb,1,y\n1,1,3\n", "jobs=1,1,1,0 ?"),
            ("id;jobs\na;1.250\nb;7\n", "jobs=1.25,7,0,0 ?"),
            ("id;jobs\na;1.250\nb;7.5\n", "jobs=1.25,7.5,0,0"),
        ],
    );
}

#[test]
fn faults_of_a_table_have_their_line() {
    refuses(
        |text| table(&auto(), text),
        &[
            ("id,jobs\na,1\nc,2\n", BadOption, 3, "no vertex is called `c`"),
            ("id,jobs\n01,1\n", BadOption, 2, "no vertex is called `01`"),
            ("id,jobs\na,1\nb,-2\n", VertexWeight, 3, "`-2` under `jobs` is negative"),
            ("id,jobs\na,NaN\n", VertexWeight, 2, "is not a number"),
            ("id,jobs\na,1e999\n", VertexWeight, 2, "is not finite"),
            ("id,jobs\na,many\n", VertexWeight, 2, "`many` under `jobs` is not a number"),
            ("id,jobs,shops\na,1,NA\nb,1,2\n", VertexWeight, 2, "`NA` under `shops`"),
            ("id,jobs\na,\nb,2\n", VertexWeight, 2, "under `jobs` is missing"),
            ("id,jobs,shops\na,1\nb,2\n", VertexWeight, 2, "under `shops` is missing"),
            ("id,jobs\n1,1\nb,2\n1.0,1\n", VertexWeight, 4, "has its weights on line 2"),
            ("id,jobs\n,1\n", Malformed, 2, "no label"),
            ("id,jobs\na,1\nb,2,5\n", Malformed, 3, "3 cells"),
            ("id,jobs\na,\"1,250\"\n", Ambiguous, 2, "decimals or thousands"),
            ("id,jobs,jobs\na,1,2\n", Malformed, 1, "two columns are called `jobs`"),
            ("id,,jobs\na,1,2\n", Malformed, 1, "column 2 has no name"),
            ("a,1\nb,2\n", Malformed, 1, "the header is missing"),
            ("a,1\nb,2\na,3\n", Malformed, 1, "the header is missing"),
            ("9 1\n2 2\n", Malformed, 1, "the header is missing"),
            ("a,Oslo,1\nb,Bergen,2\n", Malformed, 1, "the header is missing"),
            ("a,1\n", Malformed, 1, "the header is missing"),
            ("id,jobs\n", Malformed, 1, "lists no vertex"),
            ("id\na\nb\n", Malformed, 1, "no column of weights"),
            ("", Malformed, 0, "empty"),
        ],
    );
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let text = "id,lon,jobs,shops\na,-74,1,2\n";
    assert_eq!(table(&asking(&["Shops", "3"]), text).unwrap(), "Shops=2,0,0,0 jobs=1,0,0,0");
    for name in ["id", "people"] {
        let error = table(&asking(&[name]), text).unwrap_err();
        assert_eq!(error.mend(), Some("name one of `lon`, `jobs`, `shops`"));
    }
}

#[test]
fn a_damaged_table_gives_valid_weights_or_an_error_with_a_mend() {
    let whole = "Jobs\n,node,town,jobs\n0,a,\"Oslo, S\",7\n1,2.0,Bodø,1e3\n".as_bytes();
    for (at, byte) in (0..whole.len()).flat_map(|at| b",;\n\"#- 9\xff".map(|byte| (at, byte))) {
        let changed = [&whole[..at], &[byte], &whole[at + 1..]].concat();
        for bytes in [&changed[..], &changed[..=at], &changed[at..]] {
            match table(&auto(), bytes) {
                Ok(read) => assert!(!read.contains("=-") && !read.contains("NaN"), "{read}"),
                Err(error) => assert!(error.mend().is_some(), "{error}"),
            }
        }
    }
}

#[test]
fn a_table_is_booked() {
    let text = String::from_iter((0..5000).map(|v| format!("{v},1\n")));
    let options = auto().with_control(Control::new().with_memory_limit(1 << 19));
    let read = |text: &str| WeightTable::read(Input::reader("test", text.as_bytes()), &options);
    assert!(read(&format!("id,jobs\n{text}")).is_ok());
    let error = read(&format!("id,jobs\n{}", text.repeat(10))).unwrap_err();
    assert_eq!(error.stop(), Some(Stop::MemoryLimit));
}

#[test]
fn attributes_of_each_format() {
    let graphml = r#"<graphml><key id="d0" for="node" attr.name="jobs"><default>9</default></key>
        <key id="d1" for="edge" attr.name="jobs"/><key id="d2" for="node" attr.name="JOBS"/>
        <graph><edge source="c" target="a"><data key="d1">5</data></edge>
        <node id="a"><data key="d2">x</data><data key="d0"> 1 </data></node><node id="b"/>
        <node id="c"><data key="d0">2.5</data></node></graph></graphml>"#;
    let gexf = r#"<gexf><graph><attributes class="node"><attribute id="0" title="jobs">
        <default>9</default></attribute></attributes><nodes><node id="a"><attvalues>
        <attvalue for="0" value="1"/></attvalues></node><node id="b"/></nodes></graph></gexf>"#;
    gives(
        |text| graph(&asking(&["jobs"]), text),
        &[
            (graphml, "jobs=1,9,2.5"),
            (
                r#"<graphml><graph><node id="a"><data key="Jobs">1</data></node></graph></graphml>"#,
                "jobs=1",
            ),
            (gexf, "jobs=1,9"),
            ("graph [ node [ jobs 1 id 5 graphics [ jobs 7 ] ] node [ id 6 ] ]", "jobs=1,0"),
            (
                r#"{"links":[{"source":"b","target":"a","jobs":7}],"nodes":[{"id":"a","jobs":1},{"id":"b","jobs":null}]}"#,
                "jobs=1,0",
            ),
            (
                r#"{"graph":{"nodes":{"a":{},"b":{"metadata":{"jobs":"2"}}},"edges":[]}}"#,
                "jobs=0,2",
            ),
            (
                r#"{"elements":[{"data":{"source":"a","target":"a","jobs":7}},{"data":{"id":"a","jobs":true}}]}"#,
                "jobs=1",
            ),
            (
                "graph { a; node [jobs=9]; a -- b [jobs=7]; c, d [jobs=2]; { node [jobs=3] e } f }",
                "jobs=0,9,2,2,3,9",
            ),
            (
                "*Vertices 2\n*Edges\n1 2\n*Vector age\n*Vertices 2\n7\n7\n*Vector jobs.vec\n*Vertices 2\n1\n2.5\n*Partition p\n*Vertices 2\n1\n1\n",
                "jobs=1,2.5",
            ),
        ],
    );
    let by_weight = |text: &str| graph(&asking(&["weight"]), text);
    gives(
        by_weight,
        &[
            ("3 2 10\n4 2\n5 1 3\n6 2\n", "weight=4,5,6"),
            ("p edge 2 1\nn 2 7\ne 1 2\n", "weight=0,7"),
        ],
    );
    let metis = graph(&asking(&["weight2", "size"]), "2 1 110 2\n1 2 3 2\n4 5 6 1\n");
    assert_eq!(metis.unwrap(), "weight2=3,6 size=1,4");
}

#[test]
fn one_graphml_key_serves_edges_and_nodes() {
    let text = r#"<graphml><key id="w" for="all" attr.name="weight"><default>3</default></key>
        <graph><node id="a"/><node id="b"><data key="w">4</data></node><edge source="a" target="b"/>
        </graph></graphml>"#;
    let file = read(&weighted().with_vertex_weight("weight"), text).unwrap();
    assert_eq!(
        (spell(file.vertex_weights(), &[]), crate::spell(&file)),
        ("weight=3,4".into(), "a-b=3".into())
    );
}

#[test]
fn faults_of_attributes() {
    let by_jobs = |text: &str| graph(&asking(&["jobs"]), text);
    let timed = r#"<gexf><graph><attributes><attribute id="0" title="jobs"/></attributes><nodes><node id="a">
        <attvalues><attvalue for="0" value="1"/><attvalue for="0" value="2"/></attvalues></node></nodes></graph></gexf>"#;
    let others = "graph [ node [ id 1 shops 2 ] ]";
    refuses(
        by_jobs,
        &[
            ("graph [\nnode [ id 1\njobs -1 ]\n]\n", VertexWeight, 3, "is negative"),
            ("graph {\na [jobs=many]\nb }\n", VertexWeight, 2, "is not a number"),
            ("{\"nodes\":[\n{\"id\":1,\"jobs\":NaN}\n]}", VertexWeight, 2, "is not a number"),
            (timed, diam_io::ErrorKind::Unsupported, 2, "changes over time"),
            ("*Vertices 2\n*Edges\n*Vector jobs\n*Vertices 2\n1\n", Malformed, 5, "1 values"),
            ("a b\nb c\n", BadOption, 0, "this edgelist file have no attributes"),
            (others, BadOption, 0, "no vertex has the attribute `jobs`"),
        ],
    );
    assert!(by_jobs(others).unwrap_err().mend().unwrap().starts_with("name one of `id`, `shops`"));
}

#[test]
fn columns_and_properties_of_points() {
    let feature = |properties: &str, kind: &str, place: &str| {
        let geometry = format!(r#""geometry":{{"type":"{kind}","coordinates":{place}}}"#);
        format!("{{\"type\":\"Feature\",\"properties\":{{{properties}}},{geometry}}}\n")
    };
    let two = feature("", "Point", "[0,0]") + &feature("\"jobs\":2", "Point", "[1,0]");
    let by_jobs = |text: &str| points(&asking(&["jobs"]), text);
    gives(
        by_jobs,
        &[
            ("x,y,jobs\n0,0,1\n1,0,2\n2,0,3\n", "jobs=1,2,3"),
            ("jobs;x;y\n1,5;0;0\n", "jobs=1.5"),
            ("p,jobs,q\n0,1,0\n1,2,0\n", "jobs=1,2"),
            (&two, "jobs=0,2"),
            (&feature("\"jobs\":2", "MultiPoint", "[[0,0],[1,0]]"), "jobs=2,2 ?"),
        ],
    );
    refuses(
        by_jobs,
        &[
            ("x,y,jobs\n0,0,1\n1,0,-2\n2,0,3\n", VertexWeight, 3, "is negative"),
            ("x,y,jobs\n0,0,1\n1,0,\n2,0,3\n", VertexWeight, 3, "is missing"),
            ("x,y\n0,0\n", BadOption, 1, "there is no column `jobs`"),
        ],
    );
    let columns = [("x", [0, 1]), ("y", [0, 0]), ("jobs", [4, 5])];
    let add = |table: Table<'static>, (name, values): (&str, [i64; 2])| {
        table.with_column(name, Column::integers(values.to_vec()))
    };
    let file = asking(&["3"]).points_from_table(&columns.into_iter().fold(Table::new("test"), add));
    assert_eq!(spell(file.unwrap().vertex_weights(), &[]), "jobs=4,5");
}
