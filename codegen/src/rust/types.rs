//! How Rust spells the registry's types and names.

use std::collections::BTreeSet;

use gl_spec::registry::{CType, Command, Member, Shape, Type};

use crate::plan::{Plan, signature, words};
use crate::primitive;

const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield";

pub(crate) fn identifier(name: &str) -> String {
    if KEYWORDS.split(' ').any(|keyword| keyword == name) { format!("{name}_") } else { name.to_owned() }
}

pub(crate) fn spell(ty: &CType) -> String {
    // The registry's own names stay; glx.xml and wgl.xml get aliases for those they borrow.
    let is_replaced = primitive::is_builtin(&ty.base) || ty.base.starts_with("khronos_");
    let base = primitive::find(&ty.base).filter(|_| is_replaced).map_or(type_name(&ty.base), |found| found.rust);
    let pointers: String =
        ty.pointers.iter().rev().map(|&is_const| if is_const { "*const " } else { "*mut " }).collect();
    pointers + base
}

/// ` -> GLenum`, or nothing.
pub(crate) fn result(ty: &CType) -> String {
    if ty.is_void() { String::new() } else { format!(" -> {}", spell(ty)) }
}

/// `(&self, mode: GLenum) -> GLint`.
pub(crate) fn signature_with(receiver: Option<&str>, command: &Command) -> String {
    let parameters = command.parameters.iter().map(|it| format!("{}: {}", identifier(&it.name), spell(&it.ty)));
    let parameters: Vec<_> = receiver.map(str::to_owned).into_iter().chain(parameters).collect();
    format!("({}){}", parameters.join(", "), result(&command.result))
}

fn type_name(name: &str) -> &str {
    name.strip_prefix("struct ").unwrap_or(name)
}

/// The content of the module `types`. Commands whose types Rust cannot be told of leave the plan, with a warning.
pub(crate) fn module(plan: &mut Plan<'_>) -> String {
    let mut code = String::from("use core::ffi::*;\n\n");
    let (mut defined, mut unusable) = (BTreeSet::new(), BTreeSet::new());
    for ty in plan.types().collect::<Vec<_>>() {
        let is_usable = |member: &CType| {
            defined.contains(member.base.as_str())
                || primitive::find(&member.base).is_some()
                || member.base.starts_with("struct ")
        };
        match definition(ty, is_usable) {
            Some(definition) => {
                code += &definition;
                defined.insert(ty.name.as_str());
            }
            None => drop(unusable.insert(ty.name.as_str())),
        }
    }
    // `typedef struct __GLsync *GLsync` declares a struct in passing.
    for ty in plan.types().filter(|ty| defined.contains(ty.name.as_str())).collect::<Vec<_>>() {
        let mentioned: Vec<_> = words(&ty.code).collect();
        if let (Shape::Alias(_), ["typedef", "struct", tag, _] | ["typedef", "const", "struct", tag, _]) =
            (ty.shape(), &mentioned[..])
            && !defined.contains(format!("struct {tag}").as_str())
            && defined.insert(tag)
        {
            code += &opaque(tag);
        }
    }
    for block in &mut plan.blocks {
        block.commands.retain(|command| {
            let unknown = signature(command).find(|ty| unusable.contains(ty.base.as_str()));
            let warning =
                |ty: &CType| format!("left {} out of the Rust: its type `{}` is not understood", command.name, ty.base);
            plan.warnings.extend(unknown.map(warning));
            unknown.is_none()
        });
    }
    code
}

fn opaque(name: &str) -> String {
    format!("#[repr(C)]\npub struct {name} {{\n    _opaque: [u8; 0],\n}}\n")
}

fn definition(ty: &Type, is_usable: impl Fn(&CType) -> bool) -> Option<String> {
    let name = type_name(&ty.name);
    let alias = |target: &str| format!("pub type {name} = {target};\n");
    let all_usable = |members: &[Member]| members.iter().all(|member| is_usable(&member.ty));
    Some(match ty.shape() {
        // These two, and the callbacks below, are as the `gl` crate has them, so that its users' code compiles.
        _ if name == "GLhandleARB" => format!(
            "#[cfg(target_vendor = \"apple\")]\n{}#[cfg(not(target_vendor = \"apple\"))]\n{}",
            alias("*const c_void"),
            alias("u32")
        ),
        Shape::Alias(target) if name == "GLsync" => alias(&format!("*const {}", type_name(&target.base))),
        Shape::Alias(target) if is_usable(&target) => alias(&spell(&target)),
        Shape::Foreign if primitive::is_builtin(name) => String::new(),
        Shape::Foreign => alias(primitive::find(name)?.rust),
        Shape::Opaque => opaque(name),
        Shape::Callback { result: returned, parameters } if all_usable(&parameters) && is_usable(&returned) => {
            let list: Vec<_> = parameters.iter().map(|it| field(it).replace("*const c_void", "*mut c_void")).collect();
            alias(&format!("Option<extern \"system\" fn({}){}>", list.join(", "), result(&returned)))
        }
        Shape::Record { union, members } if all_usable(&members) && !members.is_empty() => {
            let fields: String = members.iter().map(|member| format!("    pub {},\n", field(member))).collect();
            let keyword = if union { "union" } else { "struct" };
            format!("#[repr(C)]\n#[derive(Clone, Copy)]\npub {keyword} {name} {{\n{fields}}}\n")
        }
        _ => return None,
    })
}

fn field(member: &Member) -> String {
    match member.count {
        Some(count) => format!("{}: [{}; {count}]", identifier(&member.name), spell(&member.ty)),
        None => format!("{}: {}", identifier(&member.name), spell(&member.ty)),
    }
}
