//! Opening and closing streams, and choosing the current ones.

use std::fs::File;

use mi_term::{Atom, Term};

use super::files::{path_of, refusal};
use super::properties::EOF_ACTIONS;
use super::settings;
use super::stream_terms::Direction;
use crate::atoms::{AtomId, atom};
use crate::builtins::text::any_text;
use crate::cell::Cell;
use crate::fault::{Fallible, Fault, Formal, Truth};
use crate::machine::Core;
use crate::streams::{
    Content, Device, Encoding, EofAction, FileOutput, Input, Output, Stream, read_text,
};

natives! {
    Effect "open" / 3 => |core, [file, mode, stream]| open(core, [file, mode, stream, Cell::NIL]),
    Effect "open" / 4 => open,
    Effect "open_string" / 2 => open_string,
    Effect "close" / 1 => |core, [stream]| close(core, [stream, Cell::NIL]),
    Effect "close" / 2 => close,
    Effect "current_input" / 1 => |core, [stream]| current(core, stream, Direction::Input),
    Effect "current_output" / 1 => |core, [stream]| current(core, stream, Direction::Output),
    Effect "set_input" / 1 => set_input,
    Effect "set_output" / 1 => set_output,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Read,
    Write,
    Append,
}

struct Options {
    content: Content,
    encoding: Encoding,
    eof_action: EofAction,
    reposition: Option<bool>,
    aliases: Vec<Atom>,
}

const ENCODINGS: &[(&str, Encoding)] = &[
    ("utf8", Encoding::Detected),
    ("text", Encoding::Detected),
    ("default", Encoding::Detected),
    ("ascii", Encoding::Latin1),
    ("iso_latin_1", Encoding::Latin1),
    ("octet", Encoding::Latin1),
];

impl Options {
    fn new(core: &Core, list: Cell) -> Fallible<Options> {
        const DOMAIN: AtomId = atom::STREAM_OPTION;
        let mut options = Options {
            content: Content::Text,
            encoding: Encoding::Detected,
            eof_action: if core.is_iso() { EofAction::Error } else { EofAction::EofCode },
            reposition: None,
            aliases: Vec::new(),
        };
        for setting in settings(core, list)? {
            match setting.name {
                "type" => {
                    let choices = [("text", Content::Text), ("binary", Content::Binary)];
                    options.content = setting.choice(core, DOMAIN, &choices)?
                }
                "eof_action" => options.eof_action = setting.choice(core, DOMAIN, EOF_ACTIONS)?,
                "reposition" => options.reposition = Some(setting.switch(core, DOMAIN)?),
                "alias" if setting.value.is_var() => return Err(Fault::instantiation()),
                "alias" => {
                    let alias = setting.value.as_atom().ok_or_else(|| setting.refused(DOMAIN))?;
                    let alias = core.program.atoms.get(alias);
                    if core.program.streams.named(alias.as_str()).is_some() {
                        return Err(Fault::permission(
                            atom::OPEN,
                            atom::SOURCE_SINK,
                            setting.whole,
                        ));
                    }
                    options.aliases.push(alias.clone());
                }
                name if name.is_empty() || core.is_iso() => return Err(setting.refused(DOMAIN)),
                "encoding" => options.encoding = setting.choice(core, DOMAIN, ENCODINGS)?,
                _ => {}
            }
        }
        if options.content == Content::Binary {
            options.encoding = Encoding::Latin1;
        }
        Ok(options)
    }
}

fn open(core: &mut Core, [file, mode, stream, options]: [Cell; 4]) -> Truth {
    if file.is_var() {
        return Err(Fault::instantiation());
    }
    let mode = match core.program.atoms.text(core.atom(mode)?) {
        "read" => Mode::Read,
        "write" => Mode::Write,
        "append" => Mode::Append,
        _ => return Err(Fault::domain(atom::IO_MODE, mode)),
    };
    if !stream.is_var() {
        return Err(Formal::Uninstantiation(stream).into());
    }
    let options = Options::new(core, options)?;
    let path = path_of(core, file, atom::OPEN)?;
    let can_reposition =
        mode == Mode::Read || mode == Mode::Write && (path.is_file() || !path.exists());
    if options.reposition == Some(true) && !can_reposition {
        let option = Term::compound("reposition", [Term::atom("true")]);
        return Err(Fault::permission(atom::OPEN, atom::SOURCE_SINK, option));
    }
    let refused = |error| refusal(error, atom::OPEN, atom::SOURCE_SINK, file);
    let device = if mode == Mode::Read {
        if path.is_dir() {
            return Err(Fault::permission(atom::OPEN, atom::SOURCE_SINK, file));
        }
        let allow = |bytes| core.budget.allow(bytes).and_then(|()| core.budget.check_time());
        let text = read_text(File::open(&path).map_err(refused)?, options.encoding, allow)?;
        core.budget.charge(text.len());
        Device::Input(Input::new(text, options.eof_action))
    } else {
        let output = FileOutput::open(&path, mode == Mode::Append, options.encoding);
        Device::Output(Output::File(output.map_err(refused)?))
    };
    let opened = Stream {
        device,
        content: options.content,
        file_name: Some(Atom::new(&path.to_string_lossy())),
        appends: mode == Mode::Append,
        repositions: options.reposition.unwrap_or(can_reposition),
    };
    add(core, opened, options.aliases, stream)
}

fn open_string(core: &mut Core, [text, stream]: [Cell; 2]) -> Truth {
    let text = any_text(core, text)?.as_str().to_owned();
    core.budget.charge(text.len());
    let device = Device::Input(Input::new(text, EofAction::EofCode));
    add(core, Stream { repositions: true, ..device.into() }, Vec::new(), stream)
}

fn add(core: &mut Core, stream: Stream, aliases: Vec<Atom>, target: Cell) -> Truth {
    core.budget.charge(size_of::<Stream>());
    let id = core.program.streams.add(stream);
    aliases.into_iter().for_each(|alias| core.program.streams.name(id, alias));
    let term = core.stream_term(id);
    Ok(core.heap.unify(target, term))
}

fn close(core: &mut Core, [stream, options]: [Cell; 2]) -> Truth {
    let mut force = false;
    for setting in settings(core, options)? {
        match setting.name {
            "force" => force = setting.switch(core, atom::CLOSE_OPTION)?,
            _ => return Err(setting.refused(atom::CLOSE_OPTION)),
        }
    }
    let id = core.stream(stream)?;
    let flushed = core.flush(id);
    core.program.streams.remove(id);
    if force { Ok(true) } else { flushed.map(|()| true) }
}

fn current(core: &mut Core, stream: Cell, direction: Direction) -> Truth {
    let id = core.directed(None, direction)?;
    if stream.is_var() {
        let term = core.stream_term(id);
        return Ok(core.heap.unify(stream, term));
    }
    Ok(core.known_stream(stream)? == id)
}

fn set_input(core: &mut Core, [stream]: [Cell; 1]) -> Truth {
    core.program.streams.current_input = core.directed(Some(stream), Direction::Input)?;
    Ok(true)
}

fn set_output(core: &mut Core, [stream]: [Cell; 1]) -> Truth {
    core.program.streams.current_output = core.directed(Some(stream), Direction::Output)?;
    Ok(true)
}
