//! A C header and a loader, for any driver.

mod checks;

use gl_spec::registry::{Api, Command};

use crate::docs::{Docs, c_comment};
use crate::plan::{Block, Plan};
use crate::{Files, c};

pub(crate) struct Loader<'a> {
    plan: &'a Plan<'a>,
    docs: &'a Docs<'a>,
    api: Api,
    /// `GLES2`.
    upper: String,
    per_context: bool,
    check_errors: bool,
}

/// What differs between OpenGL itself and each window system.
struct Platform {
    /// The include guards of the system's headers that ours stands in for.
    replaces: &'static [&'static str],
    includes: &'static str,
    /// What the loader is given beside the function that finds commands, and their names.
    parameters: (&'static str, &'static str),
    /// What has the versions and extensions.
    subject: &'static str,
    detect: &'static str,
}

const OPENGL: Platform = Platform {
    replaces: &[
        "__gl_h_",
        "__GL_H__",
        "__glext_h_",
        "__gl_glext_h_",
        "__gl_glcorearb_h_",
        "__gl3_h_",
        "__gles1_gl_h_",
        "__gles1_glext_h_",
        "__gles2_gl2_h_",
        "__gles2_gl2ext_h_",
        "__gles2_gl3_h_",
        "__gles2_gl31_h_",
        "__gles2_gl32_h_",
    ],
    includes: "",
    parameters: ("", ""),
    subject: "current context",
    detect: include_str!("detect_gl.c.in"),
};
const GLX: Platform = Platform {
    replaces: &["GLX_H", "__glxext_h_", "__glx_glxext_h_"],
    includes: "#include <X11/Xlib.h>\n#include <X11/Xutil.h>\n",
    parameters: ("Display *display, int screen, ", "display, screen, "),
    subject: "screen",
    detect: include_str!("detect_glx.c.in"),
};
const WGL: Platform = Platform {
    replaces: &["__wglext_h_", "__wgl_wglext_h_"],
    includes: "#include <windows.h>\n",
    parameters: ("HDC device, ", "device, "),
    subject: "device of the current context",
    detect: include_str!("detect_wgl.c.in"),
};

impl<'a> Loader<'a> {
    pub fn new(plan: &'a Plan<'a>, docs: &'a Docs<'a>, per_context: bool, check_errors: bool) -> Self {
        let api = plan.selection.request.api;
        Self { plan, docs, api, upper: api.name().to_uppercase(), per_context, check_errors }
    }

    pub fn add_to(&self, files: &mut Files, banner: &[String]) {
        let banner: String = banner.iter().map(|line| format!(" * {}\n", c_comment(line))).collect();
        files.add(format!("include/glassbox/{}.h", self.api.name()), format!("/*\n{banner} */\n\n{}", self.header()));
        files.add(format!("src/{}.c", self.api.name()), format!("/*\n{banner} */\n\n{}", self.source()));
    }

    fn platform(&self) -> Platform {
        match self.api {
            Api::Glx => GLX,
            Api::Wgl => WGL,
            _ => OPENGL,
        }
    }

    /// windows.h declares WGL 1.0, and programs link it.
    fn is_declared(&self, block: &Block<'_>) -> bool {
        self.api != Api::Wgl || block.version.is_none()
    }

    /// Commands that need the headers of IRIX have no types to be declared with.
    fn commands_of(&self, block: &'a Block<'a>) -> impl Iterator<Item = &'a Command> + use<'a> {
        let is_loaded = self.is_declared(block) && block.protect.is_none();
        block.commands.iter().copied().filter(move |_| is_loaded)
    }

    fn commands(&self) -> impl Iterator<Item = &'a Command> {
        self.plan.blocks.iter().flat_map(|block| self.commands_of(block))
    }

    /// GLX and WGL borrow a few types from gl.h; without them, their headers go with any gl.h in any order.
    fn spell(&self, code: String) -> String {
        if self.api.is_window_system() { c::plain_types(&code, |name| name.starts_with("GL")) } else { code }
    }

    fn field(&self, command: &Command) -> String {
        match self.plan.short_name(&command.name) {
            // A macro of windows.h.
            short if short == "MemoryBarrier" => short + "_",
            short => short,
        }
    }

    fn flag(&self, block: &Block<'_>) -> String {
        format!("has_{}", block.name.strip_prefix(self.api.enum_prefix()).unwrap_or(block.name))
    }

    fn symbol(&self, field: &str) -> String {
        format!("glassbox_{}_{field}", self.api.name())
    }

    /// The expression for a pointer or a flag.
    fn slot(&self, field: &str) -> String {
        if self.per_context { format!("({}->{field})", self.symbol("current")) } else { self.symbol(field) }
    }

    fn context_type(&self) -> String {
        format!("Glassbox{}Context", self.upper)
    }

    fn parameters(&self) -> String {
        let context = if self.per_context { format!("{} *context, ", self.context_type()) } else { String::new() };
        format!("{context}{}GlassboxLoadFunction load", self.platform().parameters.0)
    }

    fn header(&self) -> String {
        let Platform { replaces, includes, subject, .. } = self.platform();
        let clash = replaces.iter().map(|guard| format!("defined({guard})")).collect::<Vec<_>>().join(" || \\\n    ");
        let guards: String = replaces.iter().map(|guard| format!("#define {guard} 1\n")).collect();
        let prelude = format!(
            "#if {clash}\n#error \"Include <glassbox/{}.h> first: it stands in for the system's header.\"\n#endif\n{guards}\n{includes}",
            self.api.name()
        );
        let values = [
            ("API", self.upper.as_str()),
            ("PRELUDE", prelude.trim_end()),
            ("BEGIN", c::BEGIN_EXTERN_C),
            ("END", c::END_EXTERN_C),
            ("DECLARATIONS", &self.declarations()),
            ("WHAT", subject),
            ("PARAMETERS", &self.parameters()),
        ];
        c::fill(include_str!("header.h.in"), &values)
    }

    fn declarations(&self) -> String {
        let mut code = String::from("\n");
        code.extend(self.plan.types().map(|ty| self.spell(c::type_definition(ty, "GLAPIENTRY "))));
        let mut members = String::new();
        for block in &self.plan.blocks {
            let (name, flag) = (block.name, self.flag(block));
            code += &format!("\n#define {name} 1\n#define GLASSBOX_{name} {}\n", self.slot(&flag));
            if self.per_context {
                members += &format!("    int {flag};\n");
            } else {
                code += &format!("extern int {};\n", self.symbol(&flag));
            }
            code.extend(block.enums.iter().filter(|_| self.is_declared(block)).map(|it| c::define(it)));
            for command in self.commands_of(block) {
                code += &self.command(command);
                if self.per_context {
                    members += &self.docs.in_c(&self.plan.selection, command, "    ");
                    members += &format!("    {} {};\n", c::pointer_type(command), self.field(command));
                }
            }
        }
        if self.per_context {
            let (ty, current) = (self.context_type(), self.symbol("current"));
            code += &format!(
                "\n/** The commands and flags of one context. */\ntypedef struct {ty} {{\n{members}}} {ty};\n"
            );
            code += "\n/** What the plain names use on this thread. Loading sets it; set it too when you switch contexts. */\n";
            code += &format!("extern GLASSBOX_THREAD_LOCAL {ty} *{current};\n");
        }
        if self.check_errors {
            code += "\n/** Replaces the handler that prints to standard error; NULL brings that back. */\n";
            code += &format!("void glassboxSet{}ErrorHandler(GlassboxErrorHandler handler);\n", self.upper);
        }
        code
    }

    /// The comment stands on the declaration that the command's name leads to, where editors look for it.
    fn command(&self, command: &Command) -> String {
        let typedef = self.spell(c::pointer_typedef(command, "GLAPIENTRY "));
        let comment = || self.docs.in_c(&self.plan.selection, command, "");
        let (name, pointer) = (&command.name, self.slot(&self.field(command)));
        let variable =
            if self.per_context { String::new() } else { format!("extern {} {pointer};\n", c::pointer_type(command)) };
        if self.check_errors {
            let (head, wrapper) = (self.wrapper_head(command), self.wrapper_name(command));
            format!("\n{typedef}{variable}{}{head};\n#define {name} {wrapper}\n", comment())
        } else if self.per_context {
            format!("{typedef}#define {name} {pointer}\n")
        } else {
            format!("\n{typedef}{}{variable}#define {name} {pointer}\n", comment())
        }
    }

    fn source(&self) -> String {
        let context_type = self.context_type();
        let place = |field: &str| match self.per_context {
            true => format!("offsetof({context_type}, {field})"),
            false => format!("&{}", self.symbol(field)),
        };
        let (mut blocks, mut commands, mut first) = (String::new(), String::new(), 0);
        for block in &self.plan.blocks {
            let shared = block.shared.iter().copied().filter(|_| self.is_declared(block) && block.protect.is_none());
            let own: Vec<_> = self.commands_of(block).chain(shared).collect();
            commands.extend(own.iter().map(|it| format!("    {{\"{}\", {}}},\n", it.name, place(&self.field(it)))));
            let version =
                block.version.map_or("0".into(), |it| format!("GLASSBOX_MAKE_VERSION({}, {})", it.major, it.minor));
            blocks += &format!(
                "    {{\"{}\", {version}, {}, {first}, {}}},\n",
                block.name,
                place(&self.flag(block)),
                own.len()
            );
            first += own.len();
        }
        let enter = match self.per_context {
            true => format!(
                "\n    if (context == NULL) {{\n        return 0;\n    }}\n    {} = context;",
                self.symbol("current")
            ),
            false => "    void *context = NULL;\n".to_owned(),
        };
        let values = [
            ("api", self.api.name()),
            ("API", &self.upper),
            ("STORAGE", &self.storage()),
            ("BLOCKS", &blocks),
            ("COMMANDS", &commands),
            ("DETECT", self.platform().detect),
            ("PARAMETERS", &self.parameters()),
            ("ENTER", &enter),
            ("ARGUMENTS", self.platform().parameters.1),
        ];
        c::fill(include_str!("source.c.in"), &values) + &if self.check_errors { self.wrappers() } else { String::new() }
    }

    /// The variables, and how the tables refer to one.
    fn storage(&self) -> String {
        if self.per_context {
            return format!(
                "\nGLASSBOX_THREAD_LOCAL {} *{};\n\ntypedef size_t Place;\n#define ADDRESS(context, place) ((char *)(context) + (place))",
                self.context_type(),
                self.symbol("current")
            );
        }
        let mut code = String::from("\n");
        code.extend(self.plan.blocks.iter().map(|block| format!("int {};\n", self.symbol(&self.flag(block)))));
        code.extend(self.commands().map(|it| format!("{} {};\n", c::pointer_type(it), self.symbol(&self.field(it)))));
        code + "\ntypedef void *Place;\n#define ADDRESS(context, place) ((void)(context), (place))"
    }
}
