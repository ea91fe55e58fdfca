//! What a layer needs to analyse a program, and to know when to do so again.

use std::collections::BTreeSet;

use mi_term::{Atom, Indicator};

use super::meta::Argument;
use super::{Clause, Definition, Generation, Namespace, Program, Qualified, Unknown};

/// The predicate that a name stands for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// Whether it is a built-in or belongs to the library.
    pub is_library: bool,
    /// Whether its clauses can be asserted and retracted.
    pub is_dynamic: bool,
    /// Whether it is written in Rust, and may depend on or change more than its arguments.
    pub has_effects: bool,
    /// Its clauses that have a body.
    pub rules: Vec<Clause>,
}

/// Internal: stands for a predicate's clauses, and for the flags that bear on what they do. In any two
/// programs, they are the same if this is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Version {
    clauses: Option<(u64, Generation)>,
    unknown: Unknown,
    prefers_rationals: bool,
}

impl Program {
    /// Internal: the version of what the program reaches by a name, whether that is defined or not.
    #[doc(hidden)]
    pub fn version_of(&self, predicate: &Indicator) -> Version {
        let (database, flags) = (&self.database, &self.environment.flags);
        let id = self.functor(predicate).and_then(|own| database.resolve(Namespace::Program, own));
        let own = id.map(|id| database.get(id)).filter(|own| {
            own.namespace == Namespace::Program && own.definition != Definition::Abolished
        });
        let clauses = own.map(|own| (own.changed_in, own.changed));
        Version { clauses, unknown: flags.unknown, prefers_rationals: flags.prefers_rationals }
    }

    /// Internal: `None` unless the program reaches the library by this name. Otherwise the positions of
    /// the arguments that are called, each with how many more arguments it is given.
    #[doc(hidden)]
    pub fn goal_arguments(&self, predicate: &Indicator) -> Option<Vec<(usize, usize)>> {
        let id = self.database.resolve(Namespace::Program, self.functor(predicate)?)?;
        let own = Some(self.database.get(id)).filter(|own| own.namespace == Namespace::Library)?;
        let roles = own.meta.iter().flat_map(|meta| meta.arguments.iter().enumerate());
        let called = roles.filter_map(|(position, role)| match role {
            Argument::Closure(extra) => Some((position, *extra)),
            Argument::Existential | Argument::Lambda | Argument::Delayed => Some((position, 0)),
            Argument::Grammar => Some((position, 2)),
            _ => None,
        });
        Some(called.collect())
    }

    /// Internal: the libraries that some module has imported whole.
    #[doc(hidden)]
    pub fn imported_libraries(&self) -> BTreeSet<Atom> {
        let modules = &self.database.modules;
        modules.all().into_iter().flat_map(|module| modules.libraries(module)).cloned().collect()
    }

    /// Internal: each module and name that has been imported, with those that it stands for.
    #[doc(hidden)]
    pub fn imports(&self) -> BTreeSet<[(Atom, Indicator); 2]> {
        let modules = &self.database.modules;
        let named = |(module, functor): Qualified| {
            (self.atoms.get(module.0).clone(), self.indicator(functor))
        };
        let of_module = |module| {
            let imports = modules.imports(module);
            imports.map(move |(name, source)| [(module, name), modules.origin(source)].map(named))
        };
        modules.all().into_iter().flat_map(of_module).collect()
    }

    /// The predicate that the program reaches by this name, if there is one.
    pub fn describe(&self, predicate: &Indicator) -> Option<Description> {
        self.describe_from(Namespace::Program, predicate)
    }

    /// The predicate that the library reaches by this name. It prefers its own.
    pub fn describe_for_library(&self, predicate: &Indicator) -> Option<Description> {
        self.describe_from(Namespace::Library, predicate)
    }

    fn describe_from(&self, from: Namespace, predicate: &Indicator) -> Option<Description> {
        let predicate = self.database.get(self.database.resolve(from, self.functor(predicate)?)?);
        let has_effects = match predicate.definition {
            Definition::Abolished => return None,
            Definition::Static | Definition::Dynamic => false,
            Definition::Native(id) => !id.is_pure(),
            _ => true,
        };
        let rules = predicate.clauses().filter(|(_, clause)| clause.is_rule);
        Some(Description {
            is_library: predicate.namespace == Namespace::Library,
            is_dynamic: predicate.definition == Definition::Dynamic,
            has_effects,
            rules: rules.map(|(_, clause)| self.export_clause(predicate, clause)).collect(),
        })
    }

    /// A number that grows whenever a query changes the predicates or their declarations in any
    /// way but by asserting or retracting a fact.
    #[inline]
    pub fn rules_revision(&self) -> u64 {
        self.database.revision()
    }

    /// The [generation](crate::Supplied::generation) in which one of the program's predicates last changed.
    pub fn last_change(&self, predicate: &Indicator) -> u64 {
        let id =
            self.functor(predicate).and_then(|name| self.database.find(Namespace::Program, name));
        id.map_or(0, |id| self.database.get(id).changed.count())
    }
}
