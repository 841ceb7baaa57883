//! Which two columns of a table are the ends of its edges, where no name says so.
//!
//! The two ends hold the same kind of value, share ids, and seldom agree within a row. A relation
//! or a carrier has few values and shares none. A counter rises by one with each row.

use hashbrown::{HashMap, HashSet};

use crate::number;
use crate::table::{Row, names};
use crate::text::is_any;

/// The columns that are weighed, from the left. The work is quadratic in them.
const MAX_CANDIDATES: usize = 16;

/// With fewer rows, small numbers coincide too often to mean anything.
const TELLING_ROWS: usize = 16;

/// With this many rows, a column of at most [`GRADES`] numbers is a rating or a sign.
const MANY_ROWS: usize = 100;
const GRADES: usize = 10;

/// A column of up to this many different words can be a kind of edge, however short the table.
const KINDS_OF_EDGE: usize = 32;

/// Two columns avoid each other if chance alone would have made this many loops, and none is there.
const EXPECTED_LOOPS: f64 = 5.0;

/// Shares of ids, out of the larger column, that count as some, much and nearly all.
const SOME: f64 = 0.25;
const MUCH: f64 = 0.5;
const NEARLY_ALL: f64 = 0.75;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Whole,
    /// `3.0`, as NumPy writes ids.
    WholeFloat,
    Word,
    /// Fractions, which make a table one of points if they stand where the ends should.
    Real,
    /// Dates, times and truth values.
    Other,
}

impl Kind {
    const ALL: [Self; 5] = [Self::Whole, Self::WholeFloat, Self::Word, Self::Real, Self::Other];

    fn of(cell: &str) -> Self {
        let is_mark = |byte: &u8| b"-:/".contains(byte);
        let stamp = cell.starts_with(|c: char| c.is_ascii_digit())
            && cell.bytes().filter(is_mark).count() > 1
            && cell.bytes().filter(u8::is_ascii_alphabetic).count() <= "TUTC".len();
        if number::digits(cell.strip_prefix('-').unwrap_or(cell)).is_some() {
            Self::Whole
        } else if number::whole(cell).is_some() {
            Self::WholeFloat
        } else if number::is_number(cell) {
            Self::Real
        } else if stamp || is_any(cell, &["true", "false"]) || cell.starts_with('{') {
            Self::Other
        } else {
            Self::Word
        }
    }
}

struct Column<'r> {
    at: usize,
    name: &'r str,
    kind: Kind,
    /// By row, a number that stands for the cell's text in every column.
    cells: Vec<Option<u32>>,
    counts: HashMap<u32, usize>,
    /// In how many rows the value is not one more than the value above.
    jumps: usize,
}

impl<'r> Column<'r> {
    fn new(at: usize, name: &'r str, body: &'r [Row], seen: &mut HashMap<&'r str, u32>) -> Self {
        let (mut kinds, mut counts) = ([0; Kind::ALL.len()], HashMap::new());
        let mut code = |cell: &'r str| {
            kinds[Kind::of(cell) as usize] += 1;
            let next = seen.len() as u32;
            let code = *seen.entry(cell).or_insert(next);
            *counts.entry(code).or_insert(0) += 1;
            code
        };
        let cells = body.iter().map(|row| row.get(at).map(&mut code)).collect();
        let commonest = Kind::ALL.into_iter().max_by_key(|&kind| kinds[kind as usize]);
        let kind = match commonest {
            Some(Kind::Whole | Kind::WholeFloat) if kinds[Kind::Real as usize] > 0 => Kind::Real,
            kind => kind.unwrap_or(Kind::Other),
        };
        let follows = |pair: &&[Row]| {
            let [above, below] = [0, 1].map(|row| number::whole(pair[row].cell(at)));
            below.is_some() && above.and_then(|above| above.checked_add(1)) == below
        };
        let jumps = body.windows(2).filter(|pair| !follows(pair)).count();
        Self { at, name, kind, cells, counts, jumps }
    }

    fn distinct(&self) -> usize {
        self.counts.len()
    }

    fn is_counter(&self) -> bool {
        self.jumps == 0 && self.cells.len() > 2
    }

    fn is_grade(&self) -> bool {
        self.kind != Kind::Word && self.cells.len() >= MANY_ROWS && self.distinct() <= GRADES
    }

    /// Whether it has so few words, beside `ids`, that it may name the kind of each edge.
    fn is_label_beside(&self, ids: usize) -> bool {
        let few = self.distinct() <= KINDS_OF_EDGE || self.distinct().pow(2) <= self.cells.len();
        self.kind == Kind::Word && few && self.distinct() < ids
    }
}

/// What two columns would be as the ends.
struct Pair<'c> {
    columns: [&'c Column<'c>; 2],
    /// The share of the larger column's ids that the other has too.
    shared: f64,
    /// The ids in either.
    ids: usize,
    loops: usize,
    /// The loops that the columns would make if they had nothing to do with each other.
    chance_loops: f64,
    /// The rows that add no edge: loops, repeats and gaps.
    wasted: usize,
}

impl<'c> Pair<'c> {
    fn new(columns @ [a, b]: [&'c Column<'c>; 2]) -> Self {
        let common = a.counts.iter().filter_map(|(id, count)| Some(count * b.counts.get(id)?));
        let rows = a.cells.iter().zip(&b.cells).filter_map(|(&u, &v)| u.zip(v));
        let edges: HashSet<_> = rows.clone().filter(|(u, v)| u != v).collect();
        Self {
            columns,
            shared: common.clone().count() as f64 / a.distinct().max(b.distinct()).max(1) as f64,
            ids: a.distinct() + b.distinct() - common.clone().count(),
            loops: rows.filter(|(u, v)| u == v).count(),
            chance_loops: common.sum::<usize>() as f64 / a.cells.len() as f64,
            wasted: a.cells.len() - edges.len(),
        }
    }

    fn at(&self) -> [usize; 2] {
        self.columns.map(|column| column.at)
    }

    fn rows(&self) -> usize {
        self.columns[0].cells.len()
    }

    /// The kind of id that both hold.
    fn kind(&self) -> Option<Kind> {
        let [a, b] = self.columns.map(|column| column.kind);
        (a == b && !matches!(a, Kind::Real | Kind::Other)).then_some(a)
    }

    fn is_named(&self) -> bool {
        names::are_paired(self.columns.map(|column| column.name))
    }

    fn is_words(&self) -> bool {
        self.kind() == Some(Kind::Word)
    }

    fn any(&self, test: impl Fn(&Column) -> bool) -> bool {
        self.columns.into_iter().any(test)
    }

    fn fewest_ids(&self) -> usize {
        self.columns[0].distinct().min(self.columns[1].distinct())
    }

    /// Whether a few loops are all that speaks against it.
    fn is_credible(&self) -> bool {
        20 * self.loops <= self.rows() && !self.any(|column| column.is_grade())
    }

    fn avoids_loops(&self) -> bool {
        self.loops == 0 && self.chance_loops >= EXPECTED_LOOPS
    }

    /// Whether these are the ends beyond doubt, if `rival` is the only other choice.
    fn beats(&self, rival: &Self) -> bool {
        let apart = !rival.any(|column| self.at().contains(&column.at));
        if self.kind().is_none() || self.any(|column| names::is_measure(column.name)) {
            false
        } else if self.is_words() && self.shared > 0.0 {
            !(apart && rival.wasted + self.rows() / 4 < self.wasted)
        } else {
            let unlike_chance = self.loops == 0 || 4.0 * self.loops as f64 <= self.chance_loops;
            // Numbers that are no ids overlap too, above all with a counter.
            let by_chance =
                rival.is_words() != self.is_words() || self.any(|column| column.is_counter());
            let shares_more = !by_chance && self.shared > 4.0 * rival.shared;
            rival.any(|column| column.is_grade())
                || (rival.wasted > self.wasted && self.shared >= rival.shared)
                || (rival.loops > self.loops && self.loops == 0 && self.shared > 0.0)
                || (self.rows() >= TELLING_ROWS && unlike_chance && shares_more)
        }
    }
}

/// The columns to read as the ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Verdict {
    pub ends: [usize; 2],
    /// Another plausible choice.
    pub rival: Option<[usize; 2]>,
}

/// Weighs the `usual` ends, the first two columns, against every other pair. They give way only to
/// strong evidence, as a bipartite graph's columns share no ids either.
pub(crate) fn judge(usual: [usize; 2], header: Option<&Row>, body: &[Row]) -> Verdict {
    let keep = Verdict { ends: usual, rival: None };
    let width = body.first().map_or(0, |row| row.written);
    if width <= 2 {
        return keep;
    }
    let name = |at| header.map_or("", |header| header.cell(at));
    let mut seen = HashMap::new();
    let may_be_end = |&at: &usize| {
        let described =
            header.is_some() && (names::is_attribute(name(at)) || names::is_measure(name(at)));
        let filled = body.iter().filter(|row| row.get(at).is_some()).count();
        usual.contains(&at) || (!described && 2 * filled > body.len())
    };
    let candidates = (0..width.max(usual[1] + 1)).filter(may_be_end).take(MAX_CANDIDATES);
    let columns: Vec<_> = candidates.map(|at| Column::new(at, name(at), body, &mut seen)).collect();
    let [Some(first), Some(second)] = usual.map(|at| columns.iter().find(|it| it.at == at)) else {
        return keep;
    };
    let usual = Pair::new([first, second]);
    let pairs = columns
        .iter()
        .enumerate()
        .flat_map(|(at, a)| columns[at + 1..].iter().map(move |b| [a, b]));
    let mut rivals: Vec<_> = (pairs.filter(|[a, b]| a.kind == b.kind).map(Pair::new))
        .filter(|pair| pair.kind().is_some() && pair.at() != usual.at())
        .collect();
    // The likeliest first. Words are not shared by chance, as numbers are.
    let merit = |pair: &Pair| {
        (pair.is_credible(), pair.is_named(), pair.is_words() && pair.shared > 0.0, pair.shared)
    };
    rivals.sort_by(|a, b| merit(b).partial_cmp(&merit(a)).unwrap_or(std::cmp::Ordering::Equal));

    let against = rivals.iter().find_map(|rival| Some((rival, weigh(&usual, rival, body)?)));
    // Without a header the ends come first by custom. A header's columns come in any order.
    let unbeaten = || rivals.iter().find(|rival| header.is_some() && !usual.beats(rival));
    match against.or_else(|| Some((unbeaten()?, Weight::Plausible))) {
        None => keep,
        Some((best, Weight::Certain)) => {
            // Such as symbols beside accession numbers, if two of those have one symbol.
            let other = rivals.iter().find(|it| {
                let filled =
                    it.columns.iter().all(|column| 2 * column.distinct() > best.fewest_ids());
                it.is_named()
                    && it.is_credible()
                    && filled
                    && it.shared >= SOME
                    && it.ids != best.ids
            });
            Verdict { ends: best.at(), rival: other.map(Pair::at) }
        }
        Some((rival, Weight::Likely)) if !usual.any(|column| column.kind == Kind::Real) => {
            Verdict { ends: rival.at(), rival: Some(usual.at()) }
        }
        Some((rival, _)) => Verdict { ends: usual.at(), rival: Some(rival.at()) },
    }
}

/// How strongly the evidence favours a rival.
enum Weight {
    Plausible,
    Likely,
    Certain,
}

fn weigh(usual: &Pair, rival: &Pair, body: &[Row]) -> Option<Weight> {
    let [first, second] = usual.columns;
    let is_left_out = |column: &Column| !rival.at().contains(&column.at);
    let shares_far_more = rival.shared > 10.0 * usual.shared;
    let follows_counter = first.is_counter() && is_left_out(first);

    // A name or a vocabulary settles what the values suggest.
    let relation = is_left_out(second)
        && usual.shared == 0.0
        && rival.at() == [first.at, second.at + 1]
        && body.iter().all(|row| names::is_relation(row.cell(second.at)));
    let paired = rival.is_named();
    let numbers_rows = follows_counter && names::may_number_rows(first.name);
    let only_choice = body[0].written == 3 || (rival.shared > 0.0 && rival.at()[0] == second.at);
    if relation
        || (numbers_rows && (paired || only_choice))
        || (paired && shares_far_more && rival.is_credible())
    {
        return Some(Weight::Certain);
    }

    let label =
        usual.any(|column| is_left_out(column) && column.is_label_beside(rival.fewest_ids()));
    if rival.is_words() && shares_far_more && 2 * rival.loops <= rival.rows() {
        let unfit = usual.kind().is_none() || (label && rival.shared >= SOME);
        return Some(if unfit && rival.is_credible() { Weight::Likely } else { Weight::Plausible });
    }
    if rival.is_words() {
        // A star's hub is as repetitive as a carrier, but the colours of its edges are few.
        let repetitive = usual.any(|column| {
            let many = column.at == second.at || 4 * rival.fewest_ids() >= rival.rows();
            is_left_out(column) && many && 3 * column.distinct() <= rival.fewest_ids()
        });
        let suspect = follows_counter || (label && repetitive);
        return (usual.shared == 0.0 && suspect).then_some(Weight::Plausible);
    }

    // A tree may list each vertex in turn with its parent, and a path each with the next.
    if follows_counter && rival.at() == [second.at, second.at + 1] {
        let path = second.jumps <= 1 && usual.loops == 0;
        let simple = rival.wasted == 0;
        // With a fourth column, the third need not be the length.
        let enough = if body[0].len() > 3 { TELLING_ROWS / 2 } else { 2 * TELLING_ROWS };
        return if path {
            (simple && rival.shared >= NEARLY_ALL).then_some(Weight::Plausible)
        } else if simple && rival.shared >= MUCH && rival.rows() >= enough {
            Some(Weight::Likely)
        } else {
            (rival.is_credible() || rival.loops <= usual.loops).then_some(Weight::Plausible)
        };
    }
    let telling = rival.rows() >= TELLING_ROWS || usual.kind().is_none();
    let fit = rival.loops == 0 && rival.is_credible() && !rival.any(|column| column.is_counter());
    // Small weights or types in front overlap with the ids, but make loops and repeats of the rows.
    let is_cleaner = rival.wasted == 0 && usual.loops > 0 && rival.shared > 2.0 * usual.shared;
    if !(telling && fit) {
        None
    } else if !shares_far_more {
        let has_grade = usual.any(|column| is_left_out(column) && column.is_grade());
        ((has_grade || is_cleaner) && rival.shared >= MUCH).then_some(Weight::Plausible)
    } else if rival.avoids_loops() && usual.shared == 0.0 {
        Some(Weight::Likely)
    } else {
        (rival.shared >= MUCH).then_some(Weight::Plausible)
    }
}

/// Whether the two columns have so many ids in common that they cannot be coordinates.
pub(crate) fn ids_recur(body: &[Row], ends: [usize; 2]) -> bool {
    let ids: HashSet<_> = body.iter().flat_map(|row| ends.map(|at| row.cell(at))).collect();
    ids.len() as f64 <= NEARLY_ALL * (2 * body.len()) as f64
}

/// Whether the first two cells may be the words of one id, as in `Port 1 Port 2`: a later cell
/// repeats the first column's words, and the second never does.
pub(crate) fn may_be_one_id(body: &[Row]) -> bool {
    let width = body.first().map_or(0, Row::len);
    width > 3
        && !body.iter().any(|row| row.is_number(0))
        && !share_an_id(body, [0, 1])
        && (2..width.min(MAX_CANDIDATES) - 1).any(|at| share_an_id(body, [0, at]))
}

/// Whether an id of the one column stands in the other too.
pub(crate) fn share_an_id(body: &[Row], [a, b]: [usize; 2]) -> bool {
    let ids: HashSet<_> = body.iter().filter_map(|row| row.get(a)).collect();
    body.iter().any(|row| ids.contains(row.cell(b)))
}
