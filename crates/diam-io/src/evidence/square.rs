//! Whether a table of numbers is an adjacency matrix.

/// How much a table looks like an adjacency matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Likeness {
    No,
    /// It does as a list of edges, and would as a matrix.
    Slight,
    /// Too much to be read as edges, and too little to be read as a matrix.
    Perhaps,
    Yes,
}

/// What stands round the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Margins {
    /// No names above the columns, or those that a program makes up.
    Unnamed,
    /// Names above the columns only.
    Named,
    /// The same labels above the columns and before the rows; whether they are words.
    Labelled { words: bool },
}

/// Judges the top `rows` of a table of `size` columns, which may be the `complete` table. An entry
/// that is no edge, however it was spelled, is zero.
pub(crate) fn judge(rows: &[Vec<f64>], size: usize, complete: bool, margins: Margins) -> Likeness {
    let (count, entries) = (rows.len(), || rows.iter().flatten());
    let square = if complete { count == size } else { count <= size };
    let binary = entries().all(|&value| value == 0.0 || value == 1.0);
    let hollow = count <= size && (0..count).all(|at| rows[at][at] == 0.0);
    let symmetric = square && (0..count).all(|u| (0..u).all(|v| rows[u][v] == rows[v][u]));
    let zeros = entries().filter(|&&value| value == 0.0).count();
    let unnamed = margins == Margins::Unnamed;

    // Three rows of three small numbers are symmetric or hollow by chance, and four are not.
    let certain = match margins {
        Margins::Labelled { words } => hollow || (size > 2 && (binary || symmetric || words)),
        _ => {
            size > 2
                && (binary
                    || (hollow && symmetric)
                    || (size > 3 && (hollow || (symmetric && count > 3))))
        }
    };
    let possible = if square {
        size > 2 && (matches!(margins, Margins::Labelled { .. }) || hollow || (unnamed && size > 4))
    } else {
        size > 3
            && (binary
                || (hollow && count > 2)
                || (unnamed && size > 4 && 2 * zeros > count * size))
    };
    if square && certain {
        Likeness::Yes
    } else if possible {
        Likeness::Perhaps
    } else if square
        && size > 2
        && ((symmetric && zeros > 0)
            || size > 4
            || (size > 3 && 3 * zeros >= count * size)
            || 2 * zeros > count * size)
    {
        Likeness::Slight
    } else {
        Likeness::No
    }
}
