//! The JSON for where an answer's probability comes from, or the loop that leaves it undefined.

use mi::engine::Names;
use mi::layers::{Breakdown, Derivation, Fact, Influence};
use mi::{Answer, Term, Undefined};
use serde_json::{Value, json};

fn fact_json(names: &Names, Fact { goal, weight, location, .. }: &Fact) -> Value {
    let mut object = json!({"goal": names.write(goal)});
    if let Some(weight) = weight {
        object["weight"] = json!(weight);
    }
    if let Some(location) = location {
        (object["file"], object["line"]) = (json!(*location.file), json!(location.line));
    }
    object
}

pub(crate) fn add_json(answer: &Answer, object: &mut Value) {
    let names = answer.names();
    if let Some(Breakdown { derivations, found, is_complete, influences, .. }) = answer.notes.get()
    {
        let derivation = |Derivation { facts, probability, share, .. }: &Derivation| {
            let facts: Vec<_> = facts.iter().map(|own| fact_json(names, own)).collect();
            json!({"probability": probability, "share": share, "facts": facts})
        };
        let influence = |Influence { fact, if_true, if_false, .. }: &Influence| {
            let mut object = fact_json(names, fact);
            (object["if_true"], object["if_false"]) = (json!(if_true), json!(if_false));
            object
        };
        object["derivation"] = json!({"number": 1, "found": found, "complete": is_complete});
        object["derivations"] = derivations.iter().map(derivation).collect();
        object["sensitivity"] = influences.iter().map(influence).collect();
    }
    if let Some(Undefined { chain, .. }) = answer.notes.get() {
        let link = |(head, body): &(Term, Vec<Term>)| {
            let delays: Vec<_> = body.iter().map(|goal| names.write(goal)).collect();
            json!({"goal": names.write(head), "delays": delays})
        };
        object["loop"] = chain.iter().map(link).collect();
    }
}
