//! Which figure `draw` makes.

use crate::{Run, command, run};

const PLACED: &str = "*Vertices 3\n1 a 0 0\n2 b 1 1\n3 c 2 0\n*Edges\n1 2 0.5\n2 3 2\n";

#[test]
fn a_graph_with_positions_is_a_map() {
    for (options, caption) in [
        ("", "3 vertices: diameter 2<"),
        ("--weighted", "3 vertices: diameter 2.5<"),
        ("--colour closeness", "3 vertices: highest closeness 1<"),
        ("--weighted --bin 1", "3 pairs: diameter 2.5<"),
        ("--histogram", "3 pairs: diameter 2<"),
    ] {
        let svg = run(&format!("draw - -o - {options}"), PLACED).stdout;
        assert!(svg.contains(caption), "{options}: {svg}");
    }
}

#[test]
fn a_colour_needs_positions() {
    let refused = run("draw metro.csv -o - --colour closeness", "");
    assert!(refused.status == 2 && refused.stderr.contains("no positions"));
}

#[test]
fn any_result_colours_a_map() {
    for (options, legend, highest) in [
        ("--colour reached --cutoff 1", "Reached within 1 hop", "2"),
        ("--colour total-distance --weighted", "Total distance", "4.5"),
        ("--colour harmonic", "Harmonic centrality", "2"),
        ("--colour nodal-efficiency", "Nodal efficiency", "1"),
        ("--colour local-efficiency", "Local efficiency", "0"),
        ("--weighted --cutoff 0.5", "Access to vertices within 0.5", "2"),
        ("--colour betweenness", "Betweenness", "1"),
        ("--colour edge-betweenness", "Betweenness", "2"),
        ("--edges --normalized", "Betweenness (normalized)", "0.66667"),
        ("--decay power:1", "Access to vertices (power:1)", "2"),
    ] {
        let svg = run(&format!("draw - -o - {options}"), PLACED).stdout;
        let texts = [format!(">{legend}<"), format!(": highest value {highest}<")];
        assert!(texts.iter().all(|text| svg.contains(text)), "{options}: {svg}");
    }
}

#[test]
fn weights_make_a_map_of_access_to_the_first() {
    let options = "--within 1 --vertex-weight jobs --vertex-weight shops";
    let drawn = run(&format!("draw - -o - {options}"), "x,y,jobs,shops\n0,0,5,1\n1,0,7,1\n");
    assert!(drawn.stdout.contains(">Access to jobs<") && drawn.stdout.contains("value 12<"));
    assert!(drawn.stderr.contains("this has `jobs`"), "{}", drawn.stderr);
}

#[test]
fn only_a_map_of_eccentricities_has_a_path() {
    let has_path =
        |options| run(&format!("draw - -o - {options}"), PLACED).stdout.contains("path,");
    assert!(has_path("") && !has_path("--colour closeness") && !has_path("--colour access"));
}

#[test]
fn a_label_that_is_only_coordinates_is_left_out() {
    let points = "name,x,y\n24.938372612345 60.169856012345,0,0\nc,1,0\n";
    let svg = run("draw - -o - --within 1 --id name", points).stdout;
    assert!(svg.contains(">c<") && !svg.contains("24.93"), "{svg}");
}

#[test]
fn the_name_chooses_png() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("map.PNG");
    for arguments in ["draw -", "draw - --histogram"] {
        assert_eq!(Run::of(command(arguments).arg("-o").arg(&file), PLACED).status, 0);
        assert!(std::fs::read(&file).unwrap().starts_with(b"\x89PNG"));
    }
}
