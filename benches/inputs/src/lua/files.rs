//! Finds the Lua files of Debian's `lua-penlight` and `luarocks`.

use std::fs;

use anyhow::{Context, Result};
use walkdir::WalkDir;

use crate::Input;

/// Each package and its directory. Those for later versions of Lua hold links to the same files.
const PACKAGES: [(&str, &str); 2] =
    [("lua-penlight", "/usr/share/lua/5.1/pl"), ("luarocks", "/usr/share/lua/5.1/luarocks")];

/// Every file, in a fixed order and named by its full path.
pub fn files() -> Result<Vec<Input>> {
    let mut files = Vec::new();
    for (package, directory) in PACKAGES {
        for entry in WalkDir::new(directory).sort_by_file_name() {
            let entry = entry.with_context(|| format!("is Debian's `{package}` installed?"))?;
            let path = entry.path();
            if path.extension().is_some_and(|extension| extension == "lua") {
                let name = path.display().to_string();
                let text =
                    fs::read_to_string(path).with_context(|| format!("cannot read {name}"))?;
                files.push(Input::new(name, text));
            }
        }
    }
    Ok(files)
}

/// All the files as one program, each the body of a function.
pub fn as_one_text() -> Result<Input> {
    let function = |file: &Input| format!("f = function(...)\n{}\nend\n", as_chunk(file).text);
    Ok(Input::new("Lua", files()?.iter().map(function).collect::<String>()))
}

/// A first line that starts with `#` is not Lua, so this makes it a comment.
pub fn as_chunk(file: &Input) -> Input {
    if file.text.starts_with('#') {
        Input::new(&file.name, format!("--{}", file.text))
    } else {
        file.clone()
    }
}
