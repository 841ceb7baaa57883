//! Graphs on which a careless method goes quadratic.

use crate::bench::cases::{Input, Question};
use crate::bench::lab::Lab;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::Span;
use crate::generate::{Family, Recipe};
use anyhow::Result;

const FAMILIES: [Family; 4] = [Family::Grid, Family::SmallComponents, Family::Path, Family::Star];

fn shuffled(lab: &Lab, family: Family, size: usize) -> Input {
    Input::from_recipe(Recipe { shuffle: true, ..Recipe::new(family, lab.size(size)) })
}

pub fn largest(lab: &Lab) -> Vec<Input> {
    FAMILIES.map(|family| shuffled(lab, family, 1_000_000)).to_vec()
}

pub fn run(lab: &mut Lab) -> Result<Report> {
    use Question::{Diameter, Distances, Eccentricities, Radius};
    let mut report = Report::default();
    let mut table = Table::new(["Work", "Computing", "A tenth of the vertices", "Exponent"]);
    for (family, largest) in FAMILIES.into_iter().zip(largest(lab)) {
        let mut exponents = Vec::new();
        for question in [Diameter, Radius, Eccentricities, Distances] {
            if (family, question) != (Family::Grid, Distances) {
                exponents.push(exponent(lab, &mut table, family, question)?);
            }
        }
        let work = format!("Worst time exponent on {}", largest.name);
        report.target(work, Goal::AtMost(1.5), Span::greatest(exponents), "");
    }
    report.text(
        "Vertices are numbered at random. An exponent of 1 is linear and 2 is quadratic; outgrowing \
         the caches adds a little. All distances of a mesh are in the section on roads.",
    );
    report.table(table);
    Ok(report)
}

/// The exponent up to the largest size that finishes, with a row for each size that was tried.
fn exponent(lab: &mut Lab, table: &mut Table, family: Family, question: Question) -> Result<Span> {
    for size in [1_000_000, 100_000, 10_000] {
        let [case, tenth] = [size, size / 10].map(|n| shuffled(lab, family, n).ask(question));
        let large = lab.diam(&case, "auto", lab.patience(10.0))?;
        let small = lab.diam(&tenth, "auto", lab.patience(10.0))?;
        let exponent = Span::exponent(&[(size / 10, small.time()), (size, large.time())]);
        table.row(case.name(), [large.to_string(), small.to_string(), exponent.show("")]);
        if large.time().value().is_some() {
            return Ok(exponent);
        }
    }
    Ok(Span::UNKNOWN)
}
