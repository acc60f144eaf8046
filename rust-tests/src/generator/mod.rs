//! Sequences of calls: single ones of any command, and the phrases without which few would get past their checks.

mod arguments;
mod dice;
mod phrases;

pub use dice::Dice;

use crate::{CATALOG, Call, Manner, Value};

/// Each sequence dwells on the families that have some of these in their names, so that its calls meet each other.
const THEMES: &[&str] = &[
    "Tex",
    "Light Material Normal Color3 ShadeModel RasterPos",
    "Matrix Rotate Translate Scale Ortho Frustum ClipPlane Viewport DepthRange RasterPos",
    "Pointer ClientState Array Elements ClientActive ClientAttrib",
    "Buffer",
    "Framebuffer Renderbuffer DrawBuffer ReadBuffer",
    "Pixel Bitmap Stipple Accum",
    "Map Eval",
    "List",
    "Attrib",
    "Name RenderMode PassThrough",
    "Polygon Face EdgeFlag Line Point ShadeModel",
    "Query",
    "TexGen TexCoord ActiveTexture MatrixMode RasterPos WindowPos Fog",
    "Blend Stencil Depth Alpha Logic Scissor Sample Mask Clear Hint",
];

pub struct Generator<'a> {
    pub dice: Dice<'a>,
    manner: Manner,
    favourites: Vec<&'static str>,
    favourite_phrases: [phrases::Phrase; 3],
    /// The list that is being compiled, unless its glNewList failed.
    open_list: Option<u32>,
    /// How many phrases stand around the next call.
    depth: u32,
    calls: Vec<Call>,
}

impl<'a> Generator<'a> {
    pub fn new(mut dice: Dice<'a>, manner: Manner) -> Self {
        let words: Vec<_> = (0..2).flat_map(|_| dice.pick(THEMES).split(' ')).collect();
        let favourites =
            CATALOG.families.keys().copied().filter(|family| words.iter().any(|word| family.contains(word)));
        let favourite_phrases = [(); 3].map(|()| dice.pick(phrases::ALL));
        Self {
            dice,
            manner,
            favourites: favourites.collect(),
            favourite_phrases,
            open_list: None,
            depth: 0,
            calls: Vec::new(),
        }
    }

    /// At least so many calls, unless the dice run out.
    pub fn calls(&mut self, count: usize) -> Vec<Call> {
        while self.calls.len() < count && !self.dice.is_spent() {
            self.step();
        }
        std::mem::take(&mut self.calls)
    }

    fn step(&mut self) {
        match self.dice.below(16) {
            0..=6 => {
                let family = self.dice.pick(&self.favourites);
                self.single(family);
            }
            7..=10 => {
                let index = self.dice.below(CATALOG.families.len() as u32) as usize;
                self.single(CATALOG.families.keys().nth(index).expect("it is below their number"));
            }
            11 => self.add("Enable", &[]),
            12 => self.switch(),
            13 => self.phrase(None),
            _ => {
                let favourite = self.dice.pick(&self.favourite_phrases);
                self.phrase(Some(favourite));
            }
        }
    }

    fn steps(&mut self, most: u32) {
        (0..=self.dice.below(most)).for_each(|_| self.step());
    }

    /// Left open for long, a primitive or a list would swallow all that follows.
    fn single(&mut self, family: &str) {
        self.add(family, &[]);
        if let Some(end) = [("Begin", "End"), ("NewList", "EndList")].iter().find(|(start, _)| *start == family) {
            self.steps(3);
            self.add(end.1, &[]);
        }
    }

    /// A call of any command of a family, or of one of several with spaces between.
    fn add(&mut self, families: &str, given: &[(&str, Value)]) {
        let family = self.dice.pick(&families.split(' ').collect::<Vec<_>>());
        let members = CATALOG.families.get(family).unwrap_or_else(|| panic!("there is no family {family}"));
        let command = &CATALOG.commands[self.dice.pick(members)];
        let call = self.call(command, given);
        match family {
            "NewList" => self.open_list = self.open_list.max(Some(call.enumerant("list"))),
            "EndList" => self.open_list = None,
            _ => {}
        }
        self.calls.push(call);
    }
}
