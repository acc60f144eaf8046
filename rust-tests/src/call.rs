//! One call. It says what its pointers hold, but not how much: that depends on the state in which it is made.

use gl_spec::table::{Term, Variable};

use crate::{CATALOG, Command, Scalar};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Enum(u32),
    /// These numbers, repeated as far as the call reads.
    Elements(Scalar, Vec<f64>),
    /// The fixed pool of such numbers, from this index on. With a buffer object bound, the same as an offset.
    Pool(Scalar, usize),
    /// Memory that the call writes.
    Room,
    /// An offset if a buffer object is bound, else a null pointer.
    Offset(usize),
}

impl From<u32> for Value {
    fn from(value: u32) -> Self {
        Self::Enum(value)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl Value {
    /// Of a pointer, the first element.
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Enum(value) => Some(f64::from(*value)),
            Self::Elements(_, numbers) => numbers.first().copied(),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub struct Call {
    pub command: &'static Command,
    /// 0 for the command's own name, or one more than the index of an alias.
    pub alias: usize,
    pub arguments: Vec<Value>,
}

impl Call {
    /// Parameters beyond `numbers` are pointers for the answer.
    pub fn new(name: &str, numbers: &[u32]) -> Self {
        let command = CATALOG.command(name);
        let argument = |at: usize| numbers.get(at).map_or(Value::Room, |&number| number.into());
        Self { command, alias: 0, arguments: (0..command.parameters.len()).map(argument).collect() }
    }

    pub fn name(&self) -> &'static str {
        self.alias.checked_sub(1).map_or(&self.command.name, |index| &self.command.aliases[index])
    }

    pub fn family(&self) -> &'static str {
        &self.command.family
    }

    /// Whether it is of one of these families, with spaces between.
    pub fn is(&self, families: &str) -> bool {
        families.as_bytes().split(|&byte| byte == b' ').any(|family| family == self.family().as_bytes())
    }

    pub fn reads_arrays(&self) -> bool {
        CATALOG.table.families.get(self.family()).is_some_and(|family| family.reads_arrays)
    }

    pub fn argument(&self, parameter: &str) -> Option<&Value> {
        self.arguments.get(self.command.position(parameter)?)
    }

    /// 0 if there is no such parameter.
    pub fn number(&self, parameter: &str) -> f64 {
        self.argument(parameter).and_then(Value::number).unwrap_or(0.0)
    }

    pub fn enumerant(&self, parameter: &str) -> u32 {
        self.number(parameter) as i64 as u32
    }

    /// Whether the table lists the value of an enum parameter.
    pub fn is_accepted(&self, parameter: &str) -> bool {
        self.command.position(parameter).is_some_and(|at| self.command.choices[at].contains(&self.enumerant(parameter)))
    }

    /// The state variable that the call names.
    pub fn variable(&self) -> Option<&'static Variable> {
        let name = ["pname", "cap", "plane"].into_iter().find(|parameter| self.argument(parameter).is_some());
        CATALOG.variable(self.command.getter, name.map_or(0, |name| self.enumerant(name)))
    }

    /// Its family, and the variable that it asks for.
    pub fn subject(&self) -> String {
        let variable = self.variable().filter(|_| self.command.is_query());
        format!("gl{}{}:", self.family(), variable.map_or(String::new(), |variable| format!(" {}", variable.name)))
    }

    /// `state` answers for the variables of glGet.
    pub fn evaluate(&self, term: &Term, state: &dyn Fn(u32) -> Option<i32>) -> Option<f64> {
        let of = |term| self.evaluate(term, state);
        match term {
            Term::Parameter(name) => self.argument(name)?.number(),
            Term::Number(number) => Some(*number),
            Term::Enum(name) => Some(CATALOG.table.enums[name].into()),
            Term::Variable(name) => state(CATALOG.table.enums[name]).map(f64::from),
            Term::Log2(term) => Some(of(term)?.log2()),
            Term::Sum(left, right) => Some(of(left)? + of(right)?),
            Term::Product(left, right) => Some(of(left)? * of(right)?),
        }
    }
}
