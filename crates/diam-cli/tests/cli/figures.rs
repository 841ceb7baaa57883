//! Which figure `draw` makes.

use crate::run;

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
