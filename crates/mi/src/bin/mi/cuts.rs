//! Shows where `depth` and `loops` cut the search.

use mi::engine::{Notes, OpenCall};
use mi::front::Cut;
use serde_json::{Value, json};

use crate::options::Format;
use crate::terminal::Terminal;

pub(crate) fn report(terminal: &Terminal, notes: &Notes) {
    for cut in Cut::all(notes) {
        match terminal.format() {
            Format::Text => terminal.remark(&cut.text()),
            Format::Json => terminal.print_json(&json(&cut)),
        }
    }
}

fn json(cut: &Cut) -> Value {
    let call = |call: &OpenCall| {
        let mut object = json!({"goal": cut.names.write(&call.goal)});
        if let Some(location) = &call.location {
            (object["file"], object["line"]) = (json!(*location.file), json!(location.line));
        }
        object
    };
    let stack: Vec<_> = cut.calls.iter().map(call).collect();
    json!({"type": cut.kind, "stack": stack, "cut_off": cut.names.write(cut.goal)})
}
