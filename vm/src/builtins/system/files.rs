//! Files and folders.

use super::clock::date;
use super::random::entropy;
use crate::builtins::options::{Names, atom_text, bound_elements, choice};
use crate::builtins::streams::io_error;
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Error, Result, host};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Component, Path, PathBuf};
use std::{env, fs, io};

builtins! {
    /// `file_exists(+Path)` holds if there is such a file or folder.
    "file_exists" / 1 => |runtime, [path]| Ok(runtime.path(path)?.exists());
    /// `file_permission(+Path, +Permissions)` tests for `read`, `write`, `execute` or `search`, or a list of them.
    "file_permission" / 2 => file_permission;
    /// `delete_file(+Path)` removes a file.
    "delete_file" / 1 => |runtime, [path]| done(fs::remove_file(runtime.path(path)?));
    /// `unlink(+Path)` removes a file if it can.
    "unlink" / 1 => |runtime, [path]| runtime.path(path).map(|path| _ = fs::remove_file(path)).map(|()| true);
    /// `rename_file(+Old, +New)` renames a file or a folder.
    "rename_file" / 2 => |runtime, [old, new]| done(fs::rename(runtime.path(old)?, runtime.path(new)?));
    /// `make_directory(+Path)` makes a folder.
    "make_directory" / 1 => |runtime, [path]| done(fs::create_dir(runtime.path(path)?));
    /// `delete_directory(+Path)` removes an empty folder.
    "delete_directory" / 1 => |runtime, [path]| done(fs::remove_dir(runtime.path(path)?));
    /// `directory_files(+Path, ?Names)` lists a folder in order, with `.` and `..`.
    "directory_files" / 2 => directory_files;
    /// `working_directory(?Path)` gives the process's current folder.
    "working_directory" / 1 => working_directory;
    /// `change_directory(+Path)` changes it.
    "change_directory" / 1 => |runtime, [path]| done(env::set_current_dir(runtime.path(path)?));
    /// `absolute_file_name(+Path, ?Absolute)` gives a path from the root, without `.` or `..`.
    "absolute_file_name" / 2 => absolute_file_name;
    /// `decompose_file_name(+Path, ?Folder, ?Stem, ?Suffix)` splits a path into parts that join to it again.
    "decompose_file_name" / 4 => decompose_file_name;
    /// `temporary_file(+Folder, +Prefix, ?Path)` gives an unused name; in the usual folder if `Folder` is `''`.
    "temporary_file" / 3 => temporary_file;
    "$file_properties" / 3 => file_properties;
}

const PERMISSIONS: Names<libc::c_int> =
    &[("read", libc::R_OK), ("write", libc::W_OK), ("execute", libc::X_OK), ("search", libc::X_OK)];

fn done(result: io::Result<()>) -> Result<bool> {
    result.map(|()| true).map_err(io_error)
}

fn is_permitted(path: &Path, (name, mode): (&str, libc::c_int)) -> bool {
    host::may_access(path, mode) && (mode != libc::X_OK || path.is_dir() == (name == "search"))
}

fn file_permission(runtime: &mut Runtime, [path, wanted]: [Cell; 2]) -> Result<bool> {
    let path = runtime.path(path)?;
    let is_single = wanted.as_atom().is_some() && wanted != Cell::NIL;
    let wanted = if is_single { runtime.store.list([wanted], Cell::NIL)? } else { wanted };
    bound_elements(wanted)?.try_fold(true, |all, permission| {
        let name = atom_text(&runtime.store, permission)?;
        let mode = choice(&runtime.store, PERMISSIONS, permission);
        Ok(is_permitted(&path, (name, mode.ok_or_else(|| Error::domain("os_file_permission", permission))?)) && all)
    })
}

fn directory_files(runtime: &mut Runtime, [path, list]: [Cell; 2]) -> Result<bool> {
    let mut names = vec![".".to_owned(), "..".to_owned()];
    for entry in fs::read_dir(runtime.path(path)?).map_err(io_error)? {
        names.push(entry.map_err(io_error)?.file_name().to_string_lossy().into());
    }
    names.sort();
    let names: Vec<Cell> = names.iter().map(|name| runtime.store.atom_cell(name)).collect();
    let names = runtime.store.list(names, Cell::NIL)?;
    Ok(runtime.store.unify(list, names))
}

fn working_directory(runtime: &mut Runtime, [result]: [Cell; 1]) -> Result<bool> {
    runtime.leave_sandbox(result)?;
    runtime.unify_atom(result, &env::current_dir().map_err(io_error)?.to_string_lossy())
}

/// By the text alone: links are not followed.
fn absolute(path: &Path) -> Result<PathBuf> {
    let mut result = if path.is_absolute() { PathBuf::new() } else { env::current_dir().map_err(io_error)? };
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = result.pop(),
            component => result.push(component),
        }
    }
    Ok(result)
}

fn absolute_file_name(runtime: &mut Runtime, [path, result]: [Cell; 2]) -> Result<bool> {
    runtime.unify_atom(result, &absolute(&runtime.path(path)?)?.to_string_lossy())
}

fn decompose_file_name(runtime: &mut Runtime, [path, folder, stem, suffix]: [Cell; 4]) -> Result<bool> {
    let text = atom_text(&runtime.store, path)?.to_owned();
    let (start, name) = text.split_at(text.rfind('/').map_or(0, |slash| slash + 1));
    let (middle, end) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    Ok(runtime.unify_atom(folder, start)? && runtime.unify_atom(stem, middle)? && runtime.unify_atom(suffix, end)?)
}

fn temporary_file(runtime: &mut Runtime, [folder, prefix, result]: [Cell; 3]) -> Result<bool> {
    let folder = Some(runtime.path(folder)?).filter(|folder| !folder.as_os_str().is_empty());
    let name = format!("{}{:016x}", runtime.outside_name(prefix)?, entropy());
    runtime.unify_atom(result, &folder.unwrap_or_else(env::temp_dir).join(name).to_string_lossy())
}

fn kind_name(kind: fs::FileType) -> &'static str {
    let kinds = [
        (kind.is_file(), "regular"),
        (kind.is_dir(), "directory"),
        (kind.is_fifo(), "fifo"),
        (kind.is_socket(), "socket"),
        (kind.is_char_device(), "character_device"),
        (kind.is_block_device(), "block_device"),
    ];
    kinds.into_iter().find(|(holds, _)| *holds).map_or("unknown", |(_, name)| name)
}

/// Checks the arguments of `file_property/2`, and lists the file's properties.
fn file_properties(runtime: &mut Runtime, [path, wanted, list]: [Cell; 3]) -> Result<bool> {
    let (path, store) = (runtime.path(path)?, &mut runtime.store);
    let metadata = fs::metadata(&path).map_err(io_error)?;
    let mut rows = vec![
        ("absolute_file_name", store.atom_cell(&absolute(&path)?.to_string_lossy())),
        ("real_file_name", store.atom_cell(&fs::canonicalize(&path).map_err(io_error)?.to_string_lossy())),
        ("type", store.atom_cell(kind_name(metadata.file_type()))),
        ("size", store.integer(metadata.len() as i64)?),
    ];
    let permitted = PERMISSIONS.iter().filter(|&&permission| is_permitted(&path, permission));
    rows.extend(permitted.map(|(name, _)| ("permission", store.atom_cell(name))));
    for (name, time) in
        [("creation", metadata.ctime()), ("last_access", metadata.atime()), ("last_modification", metadata.mtime())]
    {
        rows.push((name, date(store, time)?));
    }
    let name = wanted.as_compound().filter(|it| it.arity() == 1).map(|it| &**store.atoms.text(it.name()));
    if !wanted.is_var() && !name.is_some_and(|name| name == "permission" || rows.iter().any(|row| row.0 == name)) {
        return Err(Error::domain("os_file_property", wanted));
    }
    let rows = rows.into_iter().map(|(name, value)| store.named(name, &[value])).collect::<Result<Vec<Cell>>>()?;
    let rows = store.list(rows, Cell::NIL)?;
    Ok(store.unify(list, rows))
}
