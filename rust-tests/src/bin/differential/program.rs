//! Calls, written in C.

use gl_sys as gl;
use rust_tests::{CATALOG, Driver, Memory, Passed, Prepared, Scalar, Value};

use crate::osmesa::{BITS, SIZE};
use crate::trial::Difference;

/// It prints each answer and the error, so that its output on the two libraries shows the difference.
pub fn whole(difference: &Difference, statements: &[String]) -> String {
    let body: String =
        statements.iter().filter(|it| !it.is_empty()).map(|statement| format!("    {statement}\n")).collect();
    let used = Memory::POOL_IN_C.map(|(scalar, element)| (scalar.c_type(), element));
    let used = used.iter().filter(|(ty, _)| body.contains(&format!("pool_{ty}")));
    let pools: String = used.clone().map(|(ty, _)| format!("static {ty} pool_{ty}[POOL];\n")).collect();
    let fill = |(ty, element): &(_, &str)| {
        format!("    for (i = 0; i < POOL; i++) pool_{ty}[i] = {};\n", element.replace("NOISE", Memory::NOISE_IN_C))
    };
    let [depth, stencil, accumulation] = BITS;
    include_str!("program.c.in")
        .replace("@DIFFERENCE@", &format!("{}\n   {}", difference.kind, difference.detail))
        .replace("@POOLS@", &pools)
        .replace("@BITS@", &format!("{depth}, {stencil}, {accumulation}"))
        .replace("@SIZE@", &SIZE.to_string())
        .replace("@BODY@", &(used.map(fill).collect::<String>() + "\n" + &body))
}

pub fn unit_selection(driver: &Driver<'_>) -> String {
    let calls = driver.calls_back_to_active_units();
    let needed = calls.iter().filter(|call| call.enumerant("texture") != gl::TEXTURE0);
    needed.map(|call| format!("{}({}); ", call.name(), CATALOG.enum_name(call.enumerant("texture")))).collect()
}

pub fn statement(Prepared { call, arguments }: &Prepared<'_>) -> String {
    let texts = arguments.iter().zip(&call.arguments).zip(&call.command.parameters).map(
        |((passed, value), (name, _))| match (passed, value) {
            (_, Value::Enum(value)) => CATALOG.enum_name(*value),
            (Passed::Number(number), _) if name == "mask" => format!("{:#x}", *number as u32),
            _ => argument(passed),
        },
    );
    let code = format!("{}({})", call.name(), texts.collect::<Vec<_>>().join(", "));
    let room = arguments.iter().position(|passed| matches!(passed, Passed::Room { .. }));
    match (room.map(|at| call.command.scalars[at]), call.command.result.as_str()) {
        (Some(scalar), _) => format!("{code}; SHOW({}, room, 16);", scalar.c_type()),
        (_, "void") => format!("{code};"),
        _ if call.is("RenderMode") => format!("RECORDS({code});"),
        _ => format!("RESULT({code});"),
    }
}

fn argument(passed: &Passed<'_>) -> String {
    let number = |scalar: Scalar, number: f64| match number as f32 {
        single if scalar != Scalar::Double && number.fract() != 0.0 => single.to_string(),
        _ => number.to_string(),
    };
    match passed {
        Passed::Number(value) => number(Scalar::Float, *value),
        Passed::Offset(offset) => format!("(void *){offset}"),
        Passed::Elements { scalar, pattern, size } => {
            let count = (size / scalar.size()).min(if pattern.len() == 7 { 9 } else { pattern.len() });
            let elements: Vec<_> =
                pattern.iter().cycle().take(count).map(|&element| number(*scalar, element)).collect();
            format!("({}[{}]){{{}}}", scalar.c_type(), size / scalar.size(), elements.join(", "))
        }
        Passed::Pool { scalar, index, .. } => format!("pool_{} + {index}", scalar.c_type()),
        Passed::Lists { count, list } => {
            format!("(const void *[]){{{}}}", vec![argument(list); (*count).max(1)].join(", "))
        }
        Passed::Room { .. } => "(void *)room".to_owned(),
        Passed::Buffer { .. } => "(void *)records".to_owned(),
    }
}
