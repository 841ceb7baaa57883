//! Choosing one of the layers of a file.

use diam_io::gis::{Sought, quote, quote_all};
use diam_io::{Error, ErrorKind};

use crate::Result;

pub(crate) struct Layer {
    pub name: String,
    /// None for areas, and for a layer without features.
    pub holds: Option<Sought>,
}

/// The position of the layer that is `asked` for, or else of the only one that suits.
pub(crate) fn choose(layers: &[Layer], asked: Option<&str>, sought: Sought) -> Result<usize> {
    let all = || quote_all(layers.iter().map(|it| &it.name));
    if layers.is_empty() {
        return Err(Error::malformed("the file has no layer of features"));
    } else if let Some(name) = asked {
        let exact = layers.iter().position(|it| it.name == name);
        let found =
            exact.or_else(|| layers.iter().position(|it| it.name.eq_ignore_ascii_case(name)));
        return found.ok_or_else(|| {
            Error::new(ErrorKind::Option, format!("there is no layer {}", quote(name)))
                .with_mend(format!("name one of {}", all()))
        });
    }
    let suiting =
        |sought| Vec::from_iter((0..layers.len()).filter(|&at| layers[at].holds == sought));
    let noun = sought.noun();
    match suiting(Some(sought))[..] {
        [only] => Ok(only),
        // Its features will show what is wrong with it.
        [] if layers.len() == 1 => Ok(0),
        [] => Err(Error::unsupported(format!("none of the layers holds {noun}: {}", all()))),
        ref several => {
            let names = quote_all(several.iter().map(|&at| &layers[at].name));
            let cause = format!("several layers hold {noun}: {names}");
            let mend = match sought {
                Sought::Lines => "choose one with --layer",
                Sought::Points => "choose one with --layer, or for places with --places-layer",
            };
            Err(Error::new(ErrorKind::Ambiguous, cause).with_mend(mend))
        }
    }
}
