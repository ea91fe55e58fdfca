//! The directives that give a listing the surroundings of the original program.

use std::collections::{BTreeMap, BTreeSet};

use mi_engine::{Interpreter, Machine, Program, Query};
use mi_term::{Atom, Indicator, Operators, Term};

/// Each has an answer for each directive that restores some state.
const STATE: [&str; 3] = [
    "current_prolog_flag(unknown, V), V \\== error, D = set_prolog_flag(unknown, V)",
    "nb_current(K, V), \\+ sub_atom(K, 0, _, _, '$'), acyclic_term(V), D = nb_setval(K, V)",
    "recorded(K, V), acyclic_term(V), D = recordz(K, V)",
];

pub(super) fn indicator(Indicator { name, arity }: &Indicator) -> Term {
    Term::compound("/", [Term::Atom(name.clone()), (*arity).into()])
}

pub(super) fn within(module: &Atom, term: Term) -> Term {
    if module == "user" { term } else { Term::compound(":", [Term::Atom(module.clone()), term]) }
}

/// Those that come before the clauses: libraries and operators.
pub(super) fn preamble(program: &Program) -> Vec<Term> {
    let library = |path: Atom| {
        let parts = path.as_str().split('/').map(Term::atom);
        let path = parts.reduce(|folder, name| Term::compound("/", [folder, name]));
        Term::compound("use_module", [Term::compound("library", path)])
    };
    let listed = |operators: &Operators| -> BTreeSet<_> {
        operators.iter().map(|(priority, specifier, name)| (priority, specifier.as_str(), name.clone())).collect()
    };
    let [usual, own] = [&Operators::new(program.dialect()), &program.syntax().operators].map(listed);
    let mut changes = BTreeMap::<_, Vec<Term>>::new();
    let removed = usual.difference(&own).map(|(_, specifier, name)| (0, *specifier, name.clone()));
    for (priority, specifier, name) in removed.chain(own.difference(&usual).cloned()) {
        changes.entry((priority, specifier)).or_default().push(Term::Atom(name));
    }
    let operators = changes.into_iter().map(|((priority, specifier), mut names)| {
        let names = if names.len() == 1 { names.remove(0) } else { Term::list(names) };
        Term::compound("op", [Term::int(priority.into()), Term::atom(specifier), names])
    });
    program.imported_libraries().into_iter().map(library).chain(operators).collect()
}

/// The flag for unknown predicates, global variables and records.
pub(super) fn state(program: &Program) -> Vec<Term> {
    let queries = STATE.iter().filter_map(|goal| Query::parse(goal, &mi_term::Syntax::default()).ok());
    let answers = |query| Vec::from_iter(Machine::new().solve(&program.sealed(), &query));
    queries.flat_map(answers).filter_map(|answer| answer.get("D").cloned()).collect()
}

/// Lets modules see what they imported of some predicates, each given with its module.
pub(super) fn imports(program: &Program, kept: &BTreeSet<(Atom, Indicator)>) -> Vec<Term> {
    let imports = program.imports().into_iter().filter(|[_, source]| kept.contains(source));
    let sentence = |[(module, own), (home, source)]: [(Atom, Indicator); 2]| {
        let at_home = |term| Term::compound(":", [Term::Atom(home.clone()), term]);
        let goal = |of: &Indicator| Term::compound(&of.name, (0..of.arity).map(Term::var));
        if own != source {
            return Term::compound(":-", [within(&module, goal(&own)), at_home(goal(&source))]);
        }
        let export = at_home(Term::compound("export", [indicator(&source)]));
        let import = within(&module, Term::compound("import", [at_home(indicator(&source))]));
        Term::compound(":-", [Term::compound(",", [export, import])])
    };
    imports.map(sentence).collect()
}
