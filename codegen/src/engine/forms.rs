//! Folds the commands of a family into forms: those whose arguments, rules and list behaviour are the same share one
//! function of the engine.

use gl_spec::table::{Command, Extent, Family, Table, Term};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Result, error, names};

/// With the vertex attributes, these are the families that must be quickest. Their behaviours do no arithmetic on
/// floats, or see to the floating-point environment themselves, so their entry points spare the look at it.
const STEADY_FAMILIES: &str = "\
    ActiveTexture AlphaFunc Begin BindBuffer BindTexture BlendColor BlendEquation BlendFunc BlendFuncSeparate \
    ClearColor ClearDepth ClearStencil ClientActiveTexture ColorMask ColorMaterial ColorPointer CullFace DepthFunc \
    DepthMask DepthRange Disable DisableClientState EdgeFlag Enable EnableClientState End Fog FrontFace Get GetError \
    GetLight GetMaterial GetPointer GetTexEnv Hint IsEnabled Light LightModel LineStipple LineWidth ListBase \
    LoadIdentity LoadMatrix LogicOp Material MatrixMode NormalPointer PixelStore PointSize PolygonMode PolygonOffset \
    PopAttrib PopClientAttrib PopMatrix PushAttrib PushClientAttrib PushMatrix Rect Scissor ShadeModel StencilFunc \
    StencilMask StencilOp TexCoordPointer TexEnv TexParameter VertexPointer Viewport";

/// A C type of the API: its element's Rust type, and whether it is a pointer.
#[derive(Clone, Copy, PartialEq)]
pub struct CType {
    pub element: &'static str,
    pub pointer: Option<Access>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
}

impl CType {
    pub fn parse(text: &str) -> Result<Self> {
        let stars = text.matches('*').count();
        let element = match text.trim_start_matches("const ").split([' ', '*']).next().unwrap_or_default() {
            "void" | "GLvoid" if stars == 2 => "Address",
            "void" | "GLvoid" | "GLubyte" => "u8",
            "GLboolean" => "Boolean",
            "GLbyte" => "i8",
            "GLshort" => "i16",
            "GLushort" => "u16",
            "GLint" | "GLsizei" => "i32",
            "GLuint" | "GLenum" | "GLbitfield" => "u32",
            "GLfloat" | "GLclampf" => "f32",
            "GLdouble" | "GLclampd" => "f64",
            "GLintptr" | "GLsizeiptr" => "isize",
            _ => return Err(error(format!("the engine has no type for `{text}`"))),
        };
        let access = if text.starts_with("const ") { Access::Read } else { Access::Write };
        Ok(Self { element, pointer: (stars > 0).then_some(access) })
    }

    pub fn tokens(self) -> TokenStream {
        let element = format_ident!("{}", self.element);
        match self.pointer {
            None => quote!(#element),
            Some(Access::Read) => quote!(*const #element),
            Some(Access::Write) => quote!(*mut #element),
        }
    }
}

/// An argument as the engine takes it.
#[derive(Clone, PartialEq)]
pub enum Kind {
    Scalar(&'static str),
    Array(&'static str, usize),
    /// The value or values that go with a name.
    Values,
    /// The caller's memory, read once the call has proved valid.
    Input(&'static str, Extent),
    Output(&'static str),
    Address,
}

#[derive(Clone)]
pub struct Argument {
    pub name: String,
    pub kind: Kind,
    /// Where the entry point finds it.
    pub origin: Origin,
}

#[derive(Clone)]
pub enum Origin {
    /// The parameter of that index.
    Parameter(usize),
    /// One element of a short vector: parameter and element.
    Element(usize, usize),
    /// Several of the two above, as components.
    Components(Vec<Origin>),
}

impl Argument {
    pub fn ident(&self) -> Ident {
        names::ident(&self.name)
    }

    pub fn rust_type(&self) -> TokenStream {
        let ident = |element: &str| format_ident!("{element}");
        match &self.kind {
            Kind::Scalar(element) => {
                let element = ident(element);
                quote!(#element)
            }
            Kind::Array(element, count) => {
                let (element, count) = (ident(element), names::number(*count));
                quote!([#element; #count])
            }
            Kind::Values => quote!(Values),
            Kind::Input(element, _) => {
                let element = ident(element);
                quote!(Input<'_, #element>)
            }
            Kind::Output(element) => {
                let element = ident(element);
                quote!(Output<'_, #element>)
            }
            Kind::Address => quote!(Address),
        }
    }
}

pub struct Form<'t> {
    /// `tex_image_2d`, or the first command's name where a family has several forms.
    pub name: String,
    pub family: &'t Family,
    /// The command that stands for the form, and its arguments.
    pub command: &'t Command,
    pub arguments: Vec<Argument>,
    /// Every command of the form, with the way in which it gives the arguments.
    pub commands: Vec<(&'t Command, Vec<Argument>)>,
}

impl Form<'_> {
    pub fn function(&self, verb: &str) -> Ident {
        format_ident!("{verb}_{}", self.name)
    }

    pub fn is_steady(&self) -> bool {
        let family = &self.command.family;
        self.family.tuple && !family.ends_with("Pos") || STEADY_FAMILIES.split(' ').any(|steady| steady == family)
    }

    /// The argument that rules mean by a parameter's name.
    pub fn argument(&self, name: &str) -> Result<&Argument> {
        let is_value = |argument: &&Argument| argument.kind == Kind::Values && name.starts_with("param");
        let found = self.arguments.iter().find(|argument| argument.name == name || is_value(argument));
        found.ok_or_else(|| error(format!("{} has no parameter `{name}`", self.command.name)))
    }

    /// The engine's type of the result.
    pub fn result(&self) -> Result<Option<Ident>> {
        if self.command.result == "void" {
            return Ok(None);
        }
        Ok(Some(match CType::parse(&self.command.result)? {
            CType { pointer: Some(_), .. } => format_ident!("Address"),
            CType { element: "Boolean", .. } => format_ident!("bool"),
            CType { element, .. } => format_ident!("{element}"),
        }))
    }

    fn takes(&self, command: &Command, arguments: &[Argument]) -> bool {
        let own = self.command;
        let rules = |c: &Command| -> Vec<_> {
            c.rules.iter().map(|rule| (rule.code.clone(), rule.condition.clone(), rule.since, rule.before)).collect()
        };
        let sets = |c: &'_ Command| -> Vec<_> {
            let sets = c.accepted.iter().chain(&c.accepted_values);
            sets.flat_map(|(name, set)| set.iter().map(move |a| (name.clone(), a.member.clone(), a.since))).collect()
        };
        own.family == command.family
            && (own.since, own.lists.value) == (command.since, command.lists.value)
            && self.arguments.iter().map(|a| &a.kind).eq(arguments.iter().map(|a| &a.kind))
            && rules(own) == rules(command)
            && sets(own) == sets(command)
    }
}

pub fn collect(table: &Table) -> Result<Vec<Form<'_>>> {
    let mut forms: Vec<Form> = Vec::new();
    for command in table.commands.values() {
        let arguments = fold(table, command)?;
        match forms.iter_mut().find(|form| form.takes(command, &arguments)) {
            Some(form) => form.commands.push((command, arguments)),
            None => forms.push(Form {
                name: names::snake(&command.name[2..]),
                family: &table.families[&command.family],
                command,
                commands: vec![(command, arguments.clone())],
                arguments,
            }),
        }
    }
    let families: Vec<&String> = forms.iter().map(|form| &form.command.family).collect();
    for form in &mut forms {
        if families.iter().filter(|family| ***family == form.command.family).count() == 1 {
            form.name = names::snake(&form.command.family);
        }
    }
    Ok(forms)
}

/// How many elements a pointer covers, if that is always the same.
pub fn fixed_count(command: &Command, parameter: &str) -> Option<usize> {
    match command.extents.get(parameter) {
        Some(Extent::Elements(Term::Number(count))) => Some(*count as usize),
        _ => None,
    }
}

fn fold(table: &Table, command: &Command) -> Result<Vec<Argument>> {
    let family = &table.families[&command.family];
    let siblings: Vec<_> = table.commands.values().filter(|other| other.family == command.family).collect();
    let by_value = |other: &Command| other.parameters.iter().all(|(_, ty)| !ty.contains('*'));
    let has_scalar_form = siblings.iter().any(|other| by_value(other));
    let mut arguments = Vec::new();
    for (at, (name, text)) in command.parameters.iter().enumerate() {
        let ty = CType::parse(text)?;
        // What siblings give in several types, the engine takes as a float.
        let element_at = |other: &Command| CType::parse(&other.parameters.get(at)?.1).ok().map(|ty| ty.element);
        let mut alike = siblings.iter().filter(|other| other.parameters.len() == command.parameters.len());
        let varies = alike.any(|other| element_at(other).is_some_and(|element| element != ty.element));
        let number = match ty.element {
            "Boolean" => "bool",
            _ if varies => "f32",
            element => element,
        };
        let kind = match (ty.pointer, fixed_count(command, name), command.extents.get(name)) {
            _ if family.sets.is_some() && at + 1 == command.parameters.len() => Kind::Values,
            (None, ..) => Kind::Scalar(number),
            (Some(Access::Write), ..) => Kind::Output(ty.element),
            (_, Some(count), _) if has_scalar_form => {
                let element = |index| Argument {
                    name: format!("{name}_{index}"),
                    kind: Kind::Scalar(number),
                    origin: Origin::Element(at, index),
                };
                arguments.extend((0..count).map(element));
                continue;
            }
            (_, Some(count), _) => Kind::Array(number, count),
            (_, _, None | Some(Extent::Open)) => Kind::Address,
            (_, _, Some(extent)) => Kind::Input(ty.element, extent.clone()),
        };
        arguments.push(Argument { name: name.clone(), kind, origin: Origin::Parameter(at) });
    }
    if family.tuple {
        let leading = arguments.iter().take_while(|argument| family.enum_types.contains_key(&argument.name)).count();
        let components = arguments.drain(leading..).map(|argument| argument.origin).collect();
        arguments.push(Argument {
            name: "value".into(),
            kind: Kind::Array("f32", 4),
            origin: Origin::Components(components),
        });
    }
    Ok(arguments)
}
