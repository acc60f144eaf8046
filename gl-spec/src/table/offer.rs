//! The table's skeleton: the enums, commands and variables on offer, from the registry and the declarations.

use std::collections::BTreeMap;

use super::names::{Names, hint, without_vendor};
use super::{Command, Extent, Family, Lists, Member, Source, Sourced, Table, Term, Variable};
use crate::Version;
use crate::corrections::{Declaration, Place, Trait};
use crate::facts::Prototype;
use crate::registry::{self, Api, Extensions, Registry, Request, Selected};
use crate::text::Problem;

type Declarations<'d> = [&'d (Place, Declaration)];

pub(super) fn skeleton(registry: &Registry, declarations: &Declarations) -> Result<Table, Problem> {
    let mut table = Table {
        version: Version::new(1, 0),
        extensions: BTreeMap::new(),
        enums: BTreeMap::new(),
        commands: BTreeMap::new(),
        families: BTreeMap::new(),
        variables: Vec::new(),
        groups: Vec::new(),
        extra_members: BTreeMap::new(),
        conditions: BTreeMap::new(),
        warnings: Vec::new(),
        claims: BTreeMap::new(),
        names: Names::default(),
    };
    table.select(registry, declarations)?;
    for (place, declaration) in declarations {
        table.extend_offer(registry, place, declaration).map_err(|why| place.problem(why))?;
    }
    table.fold_aliases(registry);
    for (place, declaration) in declarations {
        table.shape(declaration).map_err(|why| place.problem(why))?;
    }
    for command in table.commands.values_mut() {
        command.family = family_of(command, &table.families);
        table.families.entry(command.family.clone()).or_default();
    }
    table.index_commands(registry);
    for (place, declaration) in declarations {
        table.describe(place, declaration).map_err(|why| place.problem(why))?;
    }
    Ok(table)
}

impl Table {
    fn select(&mut self, registry: &Registry, declarations: &Declarations) -> Result<(), Problem> {
        let mut blamed = None;
        for (place, declaration) in declarations {
            match declaration {
                Declaration::Version(version) => (self.version, blamed) = (*version, Some(place)),
                Declaration::Extension { name, since }
                    if registry.extensions.contains_key(name) || name.starts_with("GL_WIN_") =>
                {
                    self.extensions.insert(name.clone(), *since);
                }
                Declaration::Extension { name, .. } => {
                    let hint = hint(name, registry.extensions.keys());
                    return Err(place.problem(format!("the registry has no extension `{name}`{hint}")));
                }
                _ => {}
            }
        }
        let listed = self.extensions.keys().filter(|name| registry.extensions.contains_key(*name)).cloned().collect();
        let request = Request::new(Api::Gl, Some(self.version)).with(Extensions::Named(listed));
        let refuse = |why: String| blamed.map_or(Problem::new("corrections", None, &why), |place| place.problem(&why));
        let selection = registry.select(&request).map_err(refuse)?;
        for (name, selected) in &selection.enums {
            if let Some(value) = registry.value(name) {
                self.offer_enum(name, value, self.since(selected));
            }
        }
        for selected in selection.commands.values() {
            self.offer_command(from_registry(selected.item, self.since(selected)));
        }
        Ok(())
    }

    fn since<T>(&self, selected: &Selected<T>) -> Version {
        let of_extensions = selected.extensions.iter().filter_map(|extension| self.extensions.get(&extension.name));
        selected
            .feature
            .map(|feature| feature.version)
            .into_iter()
            .chain(of_extensions.copied())
            .min()
            .unwrap_or(self.version)
    }

    fn offer_enum(&mut self, name: &str, value: u32, since: Version) {
        self.enums.insert(name.to_owned(), value);
        self.names.since.entry(value).and_modify(|own| *own = since.min(*own)).or_insert(since);
    }

    fn offer_command(&mut self, command: Command) {
        self.commands.insert(command.name.clone(), command);
    }

    fn extend_offer(&mut self, registry: &Registry, place: &Place, declaration: &Declaration) -> Result<(), String> {
        let since = |extension: &String| {
            let unknown = || format!("{extension} is not on offer{}", hint(extension, self.extensions.keys()));
            self.extensions.get(extension).copied().ok_or_else(unknown)
        };
        match declaration {
            Declaration::Require { extension, name } => match (registry.commands.get(name), registry.value(name)) {
                (Some(command), _) => self.offer_command(from_registry(command, since(extension)?)),
                (_, Some(value)) => self.offer_enum(name, value, since(extension)?),
                _ => return Err(format!("the registry has no `{name}`")),
            },
            Declaration::Command { extension, prototype } => {
                let source = Source::Added { clause: place.clause.clone() };
                self.offer_command(Command { source, ..declared(prototype.clone(), since(extension)?) });
            }
            _ => {}
        }
        Ok(())
    }

    fn fold_aliases(&mut self, registry: &Registry) {
        let aliases =
            self.commands.keys().filter_map(|name| Some((name.clone(), registry.commands.get(name)?.alias.as_ref()?)));
        for (name, target) in aliases.collect::<Vec<_>>() {
            if self.commands.contains_key(target)
                && name != *target
                && let Some(alias) = self.commands.remove(&name)
                && let Some(command) = self.commands.get_mut(target)
            {
                command.since = command.since.min(alias.since);
                command.aliases.push(name);
            }
        }
    }

    /// What must be known before commands are sorted into families.
    fn shape(&mut self, declaration: &Declaration) -> Result<(), String> {
        match declaration {
            Declaration::Trait { family, kind } => {
                let family = self.families.entry(family.clone()).or_default();
                match kind {
                    Trait::Tuple => family.tuple = true,
                    Trait::Normalized => family.normalized = true,
                    Trait::ReadsArrays => family.reads_arrays = true,
                    Trait::Padded => family.padded = true,
                }
            }
            Declaration::Series { name, first, limit } => {
                let [first, limit] = [self.enum_called(first)?, self.enum_called(limit)?];
                self.names.series.insert(name.clone(), Member::Series { first, limit });
            }
            Declaration::Condition { name, condition } => drop(self.conditions.insert(name.clone(), condition.clone())),
            _ => {}
        }
        Ok(())
    }

    fn describe(&mut self, place: &Place, declaration: &Declaration) -> Result<(), String> {
        match declaration {
            Declaration::Trait { family, .. } => drop(self.siblings(family)?),
            Declaration::Sets { family, getter } => {
                self.siblings(getter)?;
                self.family_with(family, "pname")?.sets = Some(getter.clone());
            }
            Declaration::EnumUse { ty, family, parameter } => {
                self.family_with(family, parameter)?.enum_types.insert(parameter.clone(), ty.clone());
            }
            Declaration::Late { family, parameter } => {
                self.family_with(family, parameter)?.late.push(parameter.clone())
            }
            Declaration::Stores { family, parameter, variable } => {
                self.siblings(family)?;
                let variable = self.enum_called(variable)?;
                self.families.entry(family.clone()).or_default().stores.insert(parameter.clone(), variable);
            }
            Declaration::EnumMember { ty, name } => {
                let member = Member::Enum(self.enum_called(name)?);
                self.extra_members.entry(ty.clone()).or_default().push(member);
            }
            Declaration::Memory { family, parameter, extent } => {
                self.family_with(family, parameter)?;
                for command in self.commands.values_mut().filter(|command| command.family == *family) {
                    command.extents.insert(parameter.clone(), extent.clone());
                }
            }
            Declaration::Variable(variable) => self.declare_variable(place, variable)?,
            _ => {}
        }
        Ok(())
    }

    fn family_with(&mut self, family: &str, parameter: &str) -> Result<&mut Family, String> {
        match self.siblings(family)?.iter().find(|command| !self.commands[*command].has_parameter(parameter)) {
            Some(command) => Err(format!("{command} has no parameter `{parameter}`")),
            None => Ok(self.families.entry(family.to_owned()).or_default()),
        }
    }

    fn declare_variable(&mut self, place: &Place, declared: &Variable) -> Result<(), String> {
        let member = match self.names.series.get(&declared.name) {
            Some(series) => series.clone(),
            None => self.enum_called(&declared.name).map(|_| Member::Enum(declared.name.clone()))?,
        };
        let takes_name =
            self.siblings(&declared.getter)?.iter().any(|name| self.commands[name].name_parameter().is_some());
        let (value, source) = (self.value_of(&member), Source::Added { clause: place.clause.clone() });
        let same_value = self.names.variables.entry(value).or_default();
        if same_value.iter().any(|index| self.variables[*index].getter == declared.getter) {
            return Err(format!("{} is already a variable of gl{}", declared.name, declared.getter));
        }
        same_value.push(self.variables.len());
        self.variables.push(Variable {
            since: self.names.since[&value],
            member: takes_name.then_some(member),
            initial: Sourced { value: Vec::new(), source: source.clone() },
            source,
            ..declared.clone()
        });
        Ok(())
    }
}

fn declared(Prototype { name, result, parameters }: Prototype, since: Version) -> Command {
    let pointers = parameters.iter().filter(|(_, ty)| ty.contains('*'));
    Command {
        extents: pointers.map(|(name, _)| (name.clone(), Extent::Open)).collect(),
        name,
        aliases: Vec::new(),
        since,
        family: String::new(),
        result: result.trim_start_matches("const ").to_owned(),
        parameters,
        lists: Sourced { value: Lists::Compiled, source: Source::Registry },
        rules: Vec::new(),
        accepted: BTreeMap::new(),
        accepted_values: BTreeMap::new(),
        queries: Vec::new(),
        page: None,
        source: Source::Registry,
    }
}

fn from_registry(own: &registry::Command, since: Version) -> Command {
    let mut command = declared(Prototype::of(own), since);
    for parameter in own.parameters.iter().filter(|parameter| parameter.ty.is_pointer()) {
        let length = parameter.len.as_deref().unwrap_or_default();
        let extent = match length.parse::<u8>() {
            Ok(count) => Extent::Elements(Term::Number(count.into())),
            _ if command.has_parameter(length) => Extent::Elements(Term::Parameter(length.to_owned())),
            _ if length == "COMPSIZE(pname)" => Extent::OfVariable { name_parameter: "pname".into() },
            _ => continue,
        };
        command.extents.insert(parameter.name.clone(), extent);
    }
    command
}

/// A command's name without `gl` and its suffixes (§2.3). The `d` of glEnd is none, since it names no type of glEnd's.
fn family_of(command: &Command, families: &BTreeMap<String, Family>) -> String {
    const SUFFIXES: [(&str, &str); 12] = [
        ("Boolean", "GLboolean"),
        ("Integer", "GLint"),
        ("Float", "GLfloat"),
        ("Double", "GLdouble"),
        ("ub", "GLubyte"),
        ("us", "GLushort"),
        ("ui", "GLuint"),
        ("b", "GLbyte"),
        ("s", "GLshort"),
        ("i", "GLint"),
        ("f", "GLfloat"),
        ("d", "GLdouble"),
    ];
    let name = without_vendor(command.name.trim_start_matches("gl"));
    let last = command.parameters.last().map_or("", |(_, ty)| ty.as_str());
    let name = name.strip_suffix('v').filter(|_| last.contains('*')).unwrap_or(name);
    let element = last.trim_start_matches("const ").trim_end_matches([' ', '*']);
    let name =
        SUFFIXES.iter().find_map(|(suffix, ty)| name.strip_suffix(suffix).filter(|_| element == *ty)).unwrap_or(name);
    let uncounted = name.trim_end_matches(|last: char| last.is_ascii_digit());
    if families.get(uncounted).is_some_and(|family| family.tuple) { uncounted } else { name }.to_owned()
}
