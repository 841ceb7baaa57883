//! Collects edges, and applies the options on lengths and directions for every format.

use diam_graph::{Control, Lengths, MAX_EDGES, Vertex};

use crate::booked::Booked;
use crate::error::{Result, quote, quote_all};
use crate::graph_file::renumber;
use crate::limits::{self, MAX_UNLISTED_VERTICES};
use crate::number::{self, DecimalMarks};
use crate::positions::Places;
use crate::table::plain_name;
use crate::text::{Text, is_any};
use crate::weights::Attributes;
use crate::{
    Error, ErrorKind, Format, GraphFile, Labels, Note, NoteKind, Positions, ReadOptions, Unit,
};

/// The columns and attributes that are taken for lengths unasked, the likeliest first.
const LENGTH_NAMES: [&str; 9] =
    ["weight", "weights", "length", "distance", "dist", "cost", "len", "value", "w"];

/// The control is checked after this many edges, as one line may hold millions.
const CHECK_EVERY: usize = 1 << 16;

/// What a file says of an edge's direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Both,
    Forward,
    Unstated,
}

impl Direction {
    pub fn forward_if(directed: bool) -> Self {
        if directed { Self::Forward } else { Self::Both }
    }
}

/// How a column or attribute says whether an edge is directed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DirectionWords {
    /// Gephi's `Directed` and `Undirected`.
    Spelled,
    /// Yes for an arc.
    OneWay,
    /// Yes for an edge that goes both ways.
    TwoWay,
}

impl DirectionWords {
    pub fn named(name: &str) -> Option<Self> {
        match &*plain_name(name) {
            "type" | "direction" => Some(Self::Spelled),
            "directed" | "isdirected" | "oneway" => Some(Self::OneWay),
            "undirected" | "bidirectional" | "isbidirectional" | "twoway" => Some(Self::TwoWay),
            _ => None,
        }
    }

    pub fn read(self, word: &str) -> Option<Direction> {
        let yes = is_any(word, &["true", "t", "yes", "y", "1", "1.0"]);
        if is_any(word, &["directed"]) {
            Some(Direction::Forward)
        } else if is_any(word, &["undirected", "mutual"]) {
            Some(Direction::Both)
        } else if self != Self::Spelled
            && (yes || is_any(word, &["false", "f", "no", "n", "0", "0.0"]))
        {
            Some(Direction::forward_if(yes == (self == Self::OneWay)))
        } else {
            None
        }
    }

    /// Like [`Self::read`], with an error for any other word.
    pub fn expect(self, word: &str) -> Result<Direction> {
        let wanted = if self == Self::Spelled {
            "`Directed` or `Undirected`"
        } else {
            "true or false for the direction"
        };
        self.read(word).ok_or_else(|| Error::expected(wanted, Some(word)))
    }
}

pub(crate) struct Edges<'o> {
    options: &'o ReadOptions,
    ends: Booked<[Vertex; 2]>,
    /// Whole numbers, or the bits of floats once `real` is set.
    lengths: Booked<u64>,
    real: bool,
    /// The first edge without a length. Whether any other has one decides the message.
    missing_length: Option<u64>,
    has_weights: bool,
    has_arcs: bool,
    /// How many edges have no length, and whether the latest is one of them.
    unweighted: (u64, bool),
    pub marks: DecimalMarks,
    pub notes: Vec<Note>,
    pub places: Places,
    /// That of the lengths, if it is known.
    pub unit: Option<Unit>,
    pub vertex_weights: Attributes<'o>,
    /// The attribute that holds the lengths, with its [`length_rank`].
    length_name: Option<(usize, String)>,
    /// Attributes that might have served as lengths, for the message when none did.
    other_attributes: Vec<String>,
}

impl<'o> Edges<'o> {
    pub fn new(options: &'o ReadOptions) -> Result<Self> {
        Ok(Self {
            options,
            ends: Booked::new(&options.control)?,
            lengths: Booked::new(&options.control)?,
            real: false,
            missing_length: None,
            has_weights: false,
            has_arcs: false,
            unweighted: (0, false),
            marks: DecimalMarks::default(),
            notes: Vec::new(),
            places: Places::new(options.positions, &options.control)?,
            unit: None,
            vertex_weights: Attributes::new(options),
            length_name: None,
            other_attributes: Vec::new(),
        })
    }

    /// For a format whose edges have one value at most, which has no name.
    pub fn with_unnamed_lengths(options: &'o ReadOptions) -> Result<Self> {
        match &options.weight {
            Some(name) if options.weighted && usual_rank(name).is_none() => {
                let cause = format!("this format has no named columns, so none is {}", quote(name));
                Err(Error::new(ErrorKind::Option, cause).with_mend("pass --weighted alone"))
            }
            _ => Self::new(options),
        }
    }

    pub fn control(&self) -> &Control {
        &self.options.control
    }

    pub fn ends(&self) -> &[[Vertex; 2]] {
        &self.ends
    }

    /// Adds an edge, with the text of its length if it has one.
    #[inline]
    pub fn push(
        &mut self,
        [u, v]: [Vertex; 2],
        direction: Direction,
        length: Option<&str>,
        line: u64,
    ) -> Result<()> {
        self.has_arcs |= direction == Direction::Forward;
        self.has_weights |= length.is_some();
        self.unweighted = (self.unweighted.0 + u64::from(length.is_none()), length.is_none());
        let both = self.options.directed && direction == Direction::Both && u != v;
        if self.options.weighted {
            self.push_length(length, both, line).map_err(|error| error.at(line))?;
        }
        self.push_bare([u, v])?;
        if both { self.push_bare([v, u]) } else { Ok(()) }
    }

    /// Adds an edge with a length that was computed.
    pub fn push_measured(
        &mut self,
        [u, v]: [Vertex; 2],
        direction: Direction,
        length: f64,
    ) -> Result<()> {
        self.has_arcs |= direction == Direction::Forward;
        let both = self.options.directed && direction == Direction::Both && u != v;
        if self.options.weighted {
            self.make_real();
            self.lengths.extend(&[length.to_bits(); 2][..1 + usize::from(both)])?;
        }
        self.push_bare([u, v])?;
        if both { self.push_bare([v, u]) } else { Ok(()) }
    }

    /// Whether an edge of this direction leads one way only.
    pub fn is_arc(&self, direction: Direction) -> bool {
        self.options.directed && direction != Direction::Both
    }

    /// The length that the network will have for the latest edge.
    pub fn last_length(&self) -> Option<f64> {
        let value =
            self.lengths.last().map(|&it| if self.real { f64::from_bits(it) } else { it as f64 });
        value.map(|value| if self.options.strengths { value.recip() } else { value })
    }

    /// The value of a length or a strength that is written this way.
    pub fn parse_length(&mut self, written: &str, line: u64) -> Result<f64> {
        real_length(&self.marks.standardise(written, line), written, self.options)
    }

    fn make_real(&mut self) {
        if !std::mem::replace(&mut self.real, true) {
            self.lengths.iter_mut().for_each(|whole| *whole = (*whole as f64).to_bits());
        }
    }

    /// Whether edges of this direction need no length and no arc back.
    pub fn takes_bare(&self, direction: Direction) -> bool {
        !(self.options.weighted || (self.options.directed && direction == Direction::Both))
    }

    /// [`Self::push_bare`] for each.
    pub fn extend_bare(&mut self, ends: &[[Vertex; 2]]) -> Result<()> {
        if self.ends.len() + ends.len() > MAX_EDGES {
            return Err(limits::exceeded("edges", MAX_EDGES));
        }
        Ok(self.ends.extend(ends)?)
    }

    /// Adds an edge that is known to need no length and no arc back.
    #[inline]
    pub fn push_bare(&mut self, ends: [Vertex; 2]) -> Result<()> {
        if self.ends.len() % CHECK_EVERY == CHECK_EVERY - 1 {
            self.options.control.check()?;
            if self.ends.len() >= MAX_EDGES {
                return Err(limits::exceeded("edges", MAX_EDGES));
            }
        }
        Ok(self.ends.push(ends)?)
    }

    fn push_length(&mut self, length: Option<&str>, twice: bool, line: u64) -> Result<()> {
        if length.is_none() {
            self.missing_length.get_or_insert(line);
        }
        if let (Some(line), true) = (self.missing_length, self.has_weights) {
            let (weight, flag) = weight_and_flag(self.options);
            return Err(Error::new(ErrorKind::Length, format!("this edge has no {weight}"))
                .at(line)
                .with_mend(format!("give every edge a {weight}, or leave out {flag}")));
        }
        let Some(written) = length else { return Ok(()) };
        let text = match number::digits(written) {
            Some(_) => written.into(),
            None => self.marks.standardise(written, line),
        };
        let bits = match number::whole(&text) {
            Some(whole) if !self.real && (whole > 0 || !self.options.strengths) => whole,
            _ => {
                let real = real_length(&text, written, self.options)?;
                self.make_real();
                real.to_bits()
            }
        };
        Ok(self.lengths.extend(&[bits; 2][..1 + usize::from(twice)])?)
    }

    /// Whether an attribute of this name holds the length, as far as the names so far tell. One
    /// name serves the whole file, so a likelier one can take over only until it has served.
    pub fn is_length(&mut self, name: &str) -> Result<bool> {
        let Some(rank) = length_rank(self.options, name) else {
            let known = &mut self.other_attributes;
            if self.options.weighted && known.len() < 16 && !known.iter().any(|it| it == name) {
                known.push(name.to_owned());
            }
            return Ok(false);
        };
        match &self.length_name {
            Some((best, _)) if *best <= rank => return Ok(*best == rank),
            Some((_, used)) if self.options.weighted && self.has_weights => {
                let (name, used) = (quote(name), quote(used));
                let cause = format!("this edge has {name}, but those before it have only {used}");
                return Err(Error::new(ErrorKind::Length, cause).with_mend("pass --weight NAME"));
            }
            _ => self.length_name = Some((rank, name.to_owned())),
        }
        Ok(true)
    }

    /// Whether the lengths so far come from the attribute of this name.
    pub fn lengths_are_from(&self, name: &str) -> bool {
        self.length_name.as_ref().is_some_and(|(_, used)| used == name)
    }

    /// The error for a file in which no edge has a length.
    pub fn no_lengths(&self) -> Error {
        no_lengths(self.options, &self.other_attributes)
    }

    /// Refuses a last line that has no end, and that alone lacks a length.
    pub fn refuse_cut(&self, text: &Text) -> Result<()> {
        if text.ends_mid_line() && self.has_weights && self.unweighted == (1, true) {
            return Err(Error::truncated("its last edge breaks off"));
        }
        Ok(())
    }

    /// Keeps the edges whose position and ends `keep` accepts.
    pub fn retain(&mut self, mut keep: impl FnMut(usize, [Vertex; 2]) -> bool) {
        self.retain_with_lengths(|at, ends, _| keep(at, ends));
    }

    fn retain_with_lengths(
        &mut self,
        mut keep: impl FnMut(usize, [Vertex; 2], Option<u64>) -> bool,
    ) {
        let mut kept = 0;
        for at in 0..self.ends.len() {
            if keep(at, self.ends[at], self.lengths.get(at).copied()) {
                self.ends[kept] = self.ends[at];
                if let Some(&length) = self.lengths.get(at) {
                    self.lengths[kept] = length;
                }
                kept += 1;
            }
        }
        self.ends.truncate(kept);
        self.lengths.truncate(kept);
    }

    /// Settles the edges from position `start` on, which came from rows that list each vertex's
    /// neighbours and were pushed as [`Direction::Unstated`]. If every one has its mirror image,
    /// they are undirected edges listed twice, and one of each pair is dropped unless arcs are
    /// wanted. Returns whether that was so.
    pub fn fold_mirrored(&mut self, start: usize) -> bool {
        // Mirror images cancel in the sum; anything else does so once in 2⁶⁴ files.
        let mut sum = 0u64;
        for (at, &[u, v]) in self.ends.iter().enumerate().skip(start) {
            let pair = u64::from(u.min(v)) << 32 | u64::from(u.max(v));
            let hash = mix(mix(pair) ^ self.lengths.get(at).copied().unwrap_or(0));
            sum = sum.wrapping_add(hash.wrapping_mul(u.cmp(&v) as i64 as u64));
        }
        if sum == 0 && !self.options.directed {
            self.retain(|at, [u, v]| at < start || u <= v);
        }
        sum == 0
    }

    /// Merges the edges that are listed with the same ends in the same order into one, with the sum
    /// of their lengths. Returns how many went.
    pub fn add_up_repeats(&mut self) -> Result<u64> {
        let rising =
            |key: fn(&[Vertex; 2]) -> [Vertex; 2]| self.ends.is_sorted_by(|a, b| key(a) < key(b));
        if self.lengths.len() != self.ends.len() || rising(|&ends| ends) || rising(|&[u, v]| [v, u])
        {
            return Ok(0);
        }
        let (mut order, mut merged) =
            (Booked::new(&self.options.control)?, Booked::new(&self.options.control)?);
        self.ends
            .iter()
            .zip(0u32..)
            .try_for_each(|(&[u, v], at)| order.push((u64::from(u) << 32 | u64::from(v), at)))?;
        order.sort_unstable();
        merged.resize(order.len(), false)?;
        for run in order.chunk_by(|a, b| a.0 == b.0) {
            let first = run[0].1 as usize;
            for &(_, at) in &run[1..] {
                let [sum, more] = [first, at as usize].map(|at| self.lengths[at]);
                let sum = match self.real {
                    true => Some(f64::from_bits(sum) + f64::from_bits(more))
                        .filter(|sum| sum.is_finite())
                        .map(f64::to_bits),
                    false => sum.checked_add(more),
                };
                self.lengths[first] = sum.ok_or_else(|| {
                    Error::new(ErrorKind::Length, "the sum of repeated entries is too large")
                })?;
                merged[at as usize] = true;
            }
        }
        let before = self.ends.len();
        self.retain(|at, _| !merged[at]);
        Ok((before - self.ends.len()) as u64)
    }

    /// Settles the directions of edges that were pushed as [`Direction::Unstated`], because the
    /// file may state its `default` after them. `own` is what each says of itself.
    pub fn settle_directions(&mut self, own: &[Direction], default: Direction) -> Result<()> {
        let direction = |at: usize| if own[at] == Direction::Unstated { default } else { own[at] };
        self.has_arcs |= (0..own.len()).any(|at| direction(at) == Direction::Forward);
        self.add_arcs_back(|at| direction(at) == Direction::Both)
    }

    /// Records that the file has directions, though its edges were pushed without.
    pub fn saw_arcs(&mut self) {
        self.has_arcs = true;
    }

    /// Records that the file has lengths, though none has been pushed.
    pub fn saw_lengths(&mut self) {
        self.has_weights = true;
    }

    /// Records that the lengths come from no attribute after all.
    pub fn forget_length_name(&mut self) {
        self.length_name = None;
    }

    /// Adds the arc back to each edge whose position `undirected` accepts, if arcs are wanted.
    pub fn add_arcs_back(&mut self, undirected: impl Fn(usize) -> bool) -> Result<()> {
        for at in 0..if self.options.directed { self.ends.len() } else { 0 } {
            let [u, v] = self.ends[at];
            if u != v && undirected(at) {
                self.push_bare([v, u])?;
                if let Some(&length) = self.lengths.get(at) {
                    self.lengths.push(length)?;
                }
            }
        }
        Ok(())
    }

    /// Drops the edges of no strength, and gives the others their lengths.
    fn invert_strengths(&mut self) {
        let was_real = std::mem::replace(&mut self.real, true);
        for bits in self.lengths.iter_mut() {
            let strength = if was_real { f64::from_bits(*bits) } else { *bits as f64 };
            *bits = strength.recip().to_bits();
        }
        self.retain_with_lengths(|_, _, bits| bits != Some(f64::INFINITY.to_bits()));
    }

    /// Gives each vertex `v` the number `new[v]`.
    pub fn renumber(&mut self, new: &[Vertex]) {
        renumber(&mut self.ends, new);
    }

    /// [`Self::finish`] for a format whose header alone brings vertices into being.
    pub fn finish_declared(self, format: Format, labels: Labels) -> Result<GraphFile> {
        if labels.len().saturating_sub(2 * self.ends.len()) > MAX_UNLISTED_VERTICES {
            let things = "declared vertices without an edge";
            return Err(limits::exceeded(things, MAX_UNLISTED_VERTICES)
                .with_mend("check the number of vertices in the header"));
        }
        self.finish(format, labels)
    }

    pub fn finish(mut self, format: Format, labels: Labels) -> Result<GraphFile> {
        if let Some(line) = self.missing_length {
            return Err(self.no_lengths().at(line));
        }
        if self.options.strengths {
            self.invert_strengths();
        }
        self.notes.extend(self.marks.finish()?);
        // A coordinate system marks the GraphML of OSMnx, whose attributes have these units.
        let is_osmnx = format == Format::GraphMl && self.places.crs.is_some();
        let mut by_name = [("length", Unit::METRE), ("travel_time", Unit::SECOND)].into_iter();
        let by_name = by_name.find(|(name, _)| is_osmnx && self.lengths_are_from(name));
        let unit = by_name.map(|(_, unit)| unit).or(self.unit);
        let unit = unit.filter(|_| self.options.weighted && !self.options.strengths);
        self.notes
            .extend(self.length_name.and_then(|(_, name)| length_choice(self.options, &name)));
        if self.has_weights && !self.options.weighted {
            let note =
                Note::new(NoteKind::WeightsIgnored, "weights are ignored: every edge counts 1");
            self.notes.push(note.with_mend("pass --weighted to use them"));
        }
        if self.has_arcs && !self.options.directed {
            let text = "directions are ignored: every edge goes both ways";
            let note = Note::new(NoteKind::DirectionsIgnored, text);
            self.notes.push(note.with_mend("pass --directed to use them"));
        }
        let (edges, bits) = (self.ends.into_vec(), self.lengths.into_vec());
        let control = self.options.control.clone();
        let positions = self.places.finish(labels.len())?;
        let vertex_weights = self.vertex_weights.finish(labels.len(), format, &mut self.notes)?;
        let of_vertices = labels.memory()
            + vertex_weights.memory()
            + positions.as_ref().map_or(0, Positions::memory);
        let _booked =
            control.reserve(size_of_val(&edges[..]) + size_of_val(&bits[..]) + of_vertices)?;
        let lengths = self.options.weighted.then(|| match self.real {
            true => Lengths::Real(bits.into_iter().map(f64::from_bits).collect()),
            false => Lengths::Whole(bits),
        });
        let (name, notes) = (String::new(), self.notes);
        Ok(GraphFile {
            name,
            format,
            edges,
            lengths,
            labels,
            end_columns: None,
            unit,
            is_drawn: false,
            positions,
            vertex_weights,
            notes,
            control,
            _booked,
        })
    }
}

/// What a message calls an edge's number, and the option that asked for it.
fn weight_and_flag(options: &ReadOptions) -> (&'static str, &'static str) {
    if options.strengths { ("strength", "--strengths") } else { ("length", "--weighted") }
}

fn real_length(text: &str, written: &str, options: &ReadOptions) -> Result<f64> {
    let has_inverse = |value: f64| match value {
        // Such as 1e-999, which has rounded to zero.
        0.0 => !text
            .split(['e', 'E'])
            .take(1)
            .any(|digits| digits.contains(|c| ('1'..='9').contains(&c))),
        _ => value.recip().is_finite(),
    };
    let fault = match text.parse::<f64>() {
        Ok(length) if length < 0.0 => "is negative",
        Ok(length) if length.is_infinite() => "is not finite",
        Ok(length) if length.is_nan() => "is not a number",
        Ok(length) if options.strengths && !has_inverse(length) => "is too small to invert",
        Ok(length) => return Ok(length.abs()),
        Err(_) => "is not a number",
    };
    let (weight, flag) = weight_and_flag(options);
    Err(Error::new(ErrorKind::Length, format!("the {weight} {} {fault}", quote(written)))
        .with_mend(format!(
            "{weight}s are finite numbers from zero up; correct it, or leave out {flag}"
        )))
}

/// The finaliser of SplitMix64.
fn mix(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

fn usual_rank(name: &str) -> Option<usize> {
    LENGTH_NAMES.iter().position(|usual| usual.eq_ignore_ascii_case(name))
}

/// How well a column or attribute of this name serves as the length: the lower the better.
pub(crate) fn length_rank(options: &ReadOptions, name: &str) -> Option<usize> {
    match &options.weight {
        Some(wanted) if wanted == name => Some(0),
        Some(wanted) => wanted.eq_ignore_ascii_case(name).then_some(1),
        None if options.strengths && is_any(name, &["strength"]) => Some(0),
        None => Some(usual_rank(name)? + 1),
    }
}

/// Like [`length_rank`], for a name that a unit may follow, as in `length_km` or `Distance (mi)`.
pub(crate) fn length_rank_with_unit(options: &ReadOptions, name: &str) -> Option<(bool, usize)> {
    let first_word = name.split(|c: char| !c.is_alphanumeric()).next().unwrap_or(name);
    let exact = length_rank(options, name).map(|rank| (false, rank));
    exact.or(length_rank(options, first_word).map(|rank| (true, rank)))
}

/// A note that names the source of the lengths, unless the user or the name itself does.
pub(crate) fn length_choice(options: &ReadOptions, name: &str) -> Option<Note> {
    (options.weighted && options.weight.is_none() && !is_any(name, &["weight", "strength"])).then(
        || {
            let (weight, _) = weight_and_flag(options);
            Note::new(NoteKind::WeightsChosen, format!("{weight}s are taken from {}", quote(name)))
                .with_mend("pass --weight NAME to choose others")
        },
    )
}

/// The error for a file in which no edge has the length that was asked for.
pub(crate) fn no_lengths(options: &ReadOptions, others: &[String]) -> Error {
    let (weight, flag) = weight_and_flag(options);
    let cause = match &options.weight {
        Some(name) => format!("the file has no edge {weight}s named {}", quote(name)),
        None => format!("the file has no edge {weight}s"),
    };
    Error::new(ErrorKind::Length, cause).with_mend(match others {
        [] => format!("leave out {flag} and --weight, and every edge counts 1"),
        _ => format!("pass --weight with one of {}", quote_all(others)),
    })
}
