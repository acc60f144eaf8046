//! A selection laid out in blocks, one for each version and extension, with the types that each needs.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use gl_spec::Version;
use gl_spec::registry::{CType, Change, Command, Enum, Selected, Selection, Shape, Type};

use crate::primitive;

pub(crate) struct Plan<'a> {
    pub selection: Selection<'a>,
    /// The versions, oldest first, and then the extensions.
    pub blocks: Vec<Block<'a>>,
    pub warnings: Vec<String>,
}

/// Each type, enum and command stands in the first block that has it.
#[derive(Default)]
pub(crate) struct Block<'a> {
    pub name: &'a str,
    /// None for an extension.
    pub version: Option<Version>,
    pub protect: Option<&'a str>,
    /// Each after those it needs.
    pub types: Vec<&'a Type>,
    pub enums: Vec<&'a Enum>,
    pub commands: Vec<&'a Command>,
    /// Its commands that an earlier block has.
    pub shared: Vec<&'a Command>,
}

impl<'a> Plan<'a> {
    /// Types in `always` go into the first block, whether or not a command needs them.
    pub fn new(mut selection: Selection<'a>, always: &[&str]) -> Self {
        let mut types = Types::of(&selection);
        let warnings = drop_undeclarable(&mut selection, &types);
        let features = selection.features.iter().map(|&it| (&it.name, Some(it.version), None, &it.changes));
        let extensions = selection.extensions.iter().map(|&it| (&it.name, None, it.protect.as_deref(), &it.changes));
        let mut placed = HashMap::new();
        let mut blocks = Vec::new();
        for (index, (name, version, protect, changes)) in features.chain(extensions).enumerate() {
            let mut block = Block { name, version, protect, ..Block::default() };
            always.iter().for_each(|name| types.place(name, &mut block.types));
            let is_required = |change: &&Change| !change.removes && selection.request.includes(change);
            for change in changes.iter().filter(is_required) {
                change.types.iter().for_each(|name| types.place(name, &mut block.types));
                for selected in change.enums.iter().filter_map(|name| selection.enums.get(name.as_str())) {
                    if block.offers(selected) && placed.insert(&selected.item.name, index).is_none() {
                        block.enums.push(selected.item);
                    }
                }
                for selected in change.commands.iter().filter_map(|name| selection.commands.get(name.as_str())) {
                    let command = selected.item;
                    match block.offers(selected).then(|| placed.insert(&command.name, index)) {
                        Some(None) => {
                            signature(command).for_each(|ty| types.place(&ty.base, &mut block.types));
                            block.commands.push(command);
                        }
                        Some(Some(earlier)) if earlier != index => block.shared.push(command),
                        _ => {}
                    }
                }
            }
            blocks.push(block);
        }
        Self { selection, blocks, warnings }
    }

    pub fn commands(&self) -> impl Iterator<Item = &'a Command> {
        self.blocks.iter().flat_map(|block| block.commands.iter().copied())
    }

    /// A name without its API's prefix, as a field or a Rust item has it: `Clear`, `FOG`, `_2D`.
    pub fn short_name(&self, name: &str) -> String {
        let api = self.selection.request.api;
        let short = name.strip_prefix(api.enum_prefix()).or_else(|| name.strip_prefix(api.command_prefix()));
        match short.filter(|short| !short.is_empty()).unwrap_or(name) {
            short if short.starts_with(|c: char| c.is_ascii_digit()) => format!("_{short}"),
            short => short.to_owned(),
        }
    }

    pub fn types(&self) -> impl Iterator<Item = &'a Type> {
        self.blocks.iter().flat_map(|block| block.types.iter().copied())
    }
}

impl Block<'_> {
    /// A version does not offer what the profile removed, even if a later version or an extension brings it back.
    fn offers<T>(&self, selected: &Selected<'_, T>) -> bool {
        self.version.is_none_or(|version| selected.feature.is_some_and(|feature| feature.version <= version))
    }
}

/// The result's type and the parameters'.
pub(crate) fn signature(command: &Command) -> impl Iterator<Item = &CType> {
    std::iter::once(&command.result).chain(command.parameters.iter().map(|parameter| &parameter.ty))
}

/// The names and values of what glGetError returns.
pub(crate) fn error_codes(selection: &Selection<'_>) -> impl Iterator<Item = (&'static str, u32)> {
    const ERRORS: &[&str] = &[
        "GL_INVALID_ENUM",
        "GL_INVALID_VALUE",
        "GL_INVALID_OPERATION",
        "GL_STACK_OVERFLOW",
        "GL_STACK_UNDERFLOW",
        "GL_OUT_OF_MEMORY",
        "GL_INVALID_FRAMEBUFFER_OPERATION",
        "GL_CONTEXT_LOST",
        "GL_TABLE_TOO_LARGE",
    ];
    ERRORS.iter().filter_map(|&name| Some((name, selection.registry.value(name)?)))
}

/// The identifiers in a piece of C.
pub(crate) fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

struct Types<'a> {
    /// The definitions for the selected API, with their places in the file.
    by_name: BTreeMap<&'a str, (usize, &'a Type)>,
    /// Those that rest on a type of khrplatform.h that is not known here.
    unusable: BTreeSet<&'a str>,
    placed: BTreeSet<usize>,
}

impl<'a> Types<'a> {
    fn of(selection: &Selection<'a>) -> Self {
        let mut types = Self { by_name: BTreeMap::new(), unusable: BTreeSet::new(), placed: BTreeSet::new() };
        for (index, ty) in selection.registry.types.iter().enumerate() {
            let is_better = match &ty.api {
                Some(api) => api == selection.request.api.name(),
                None => !types.by_name.contains_key(ty.name.as_str()),
            };
            if !is_better || ty.shape() == Shape::Includes {
                continue;
            }
            let is_unknown = |word: &str| word.starts_with("khronos_") && primitive::find(word).is_none();
            if words(&ty.code).any(|word| is_unknown(word) || types.unusable.contains(word)) {
                types.unusable.insert(&ty.name);
            } else {
                types.by_name.insert(&ty.name, (index, ty));
            }
        }
        types
    }

    fn knows(&self, ty: &CType) -> bool {
        self.by_name.contains_key(ty.base.as_str()) || primitive::is_builtin(&ty.base)
    }

    /// Appends a type and those it needs, unless they have a place already.
    fn place(&mut self, name: &str, list: &mut Vec<&'a Type>) {
        let mut found = BTreeMap::new();
        let mut pending = vec![name];
        while let Some(name) = pending.pop() {
            if let Some(&(index, ty)) = self.by_name.get(name).filter(|(index, _)| self.placed.insert(*index)) {
                found.insert(index, ty);
                pending.extend(words(&ty.code).chain(ty.requires.as_deref()));
            }
        }
        list.extend(found.into_values());
    }
}

fn drop_undeclarable(selection: &mut Selection<'_>, types: &Types<'_>) -> Vec<String> {
    let mut warnings = Vec::new();
    selection.commands.retain(|name, selected| {
        let unknown = signature(selected.item).find(|ty| !types.knows(ty));
        warnings.extend(unknown.map(|ty| format!("left out {name}: its type `{}` has no usable definition", ty.base)));
        unknown.is_none()
    });
    warnings
}
