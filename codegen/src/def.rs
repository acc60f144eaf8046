//! Module-definition files, which list a DLL's exports.

pub(crate) fn file<'a>(banner: &str, library: &str, names: impl Iterator<Item = &'a str>) -> String {
    let names: String = names.map(|name| format!("    {name}\n")).collect();
    format!("; {banner}\nLIBRARY {library}\nEXPORTS\n{names}")
}
