//! The layers that `-l` names.

use std::str::FromStr;

use mi::engine::Machine;
use mi::layers::Proofs;

const VALID: &str = "the layers are vanilla and proof";

#[derive(Clone, PartialEq)]
enum Choice {
    Vanilla,
    Proof,
}

impl FromStr for Choice {
    type Err = String;

    fn from_str(text: &str) -> Result<Choice, String> {
        let (name, value) =
            text.split_once('=').map_or((text, None), |(name, value)| (name, Some(value)));
        match (name.trim(), value) {
            ("vanilla", None) => Ok(Choice::Vanilla),
            ("proof", None) => Ok(Choice::Proof),
            _ => Err(format!("there is no layer `{text}`; {VALID}")),
        }
    }
}

/// The value of one `-l`.
pub(crate) struct LayerList(Vec<Choice>);

impl FromStr for LayerList {
    type Err = String;

    fn from_str(text: &str) -> Result<LayerList, String> {
        text.split(',').map(str::parse).collect::<Result<_, _>>().map(LayerList)
    }
}

/// All the layers that were asked for. Their order does not matter.
#[derive(Clone, Default)]
pub(crate) struct Mix {
    proof: bool,
}

impl Mix {
    pub(crate) fn of(lists: &[LayerList]) -> Mix {
        let mut mix = Mix::default();
        for choice in lists.iter().flat_map(|list| &list.0) {
            match choice {
                Choice::Vanilla => {}
                Choice::Proof => mix.proof = true,
            }
        }
        mix
    }

    pub(crate) fn machine(&self) -> Machine<'static> {
        mi::machine().with(self.proof.then_some(Proofs))
    }
}
