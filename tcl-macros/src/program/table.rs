//! A program's files as a static table, with the native code of those that are Tcl.

use std::collections::BTreeMap;
use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;

use super::folder::Kind;
use super::{File, Program, names};
use crate::emit;
use crate::source::{self, Source, WrittenPath};

impl Program<'_> {
    /// A constant expression of type `&'static Program`.
    pub fn table(&self) -> TokenStream {
        let Program { input, names, main, contents, scripts } = self;
        let mut sources: BTreeMap<_, _> = scripts.iter().map(|it| (&it.name, &it.source)).collect();
        sources.insert(main, &input.source);
        let (folder, plain) = (File::new(Kind::Folder), File::new(Kind::File));
        let mut files: BTreeMap<&str, &File> =
            contents.files.iter().map(|(name, file)| (name.as_str(), file)).collect();
        files.entry(main).or_insert(&plain);
        for name in Vec::from_iter(files.keys().copied()) {
            let above = std::iter::successors(Some(name), |name| Some(names::parent(name)));
            for name in above.take_while(|name| !name.is_empty()) {
                files.entry(name).or_insert(&folder);
            }
        }
        let mut watches: TokenStream =
            (input.embed.iter().chain(&input.packages)).map(WrittenPath::watch_variables).collect();
        // A stack trace calls a file by its embedded name.
        let named = |(&name, &source): (&&String, &&Source)| {
            let mut source = source.clone();
            if names.path(name).is_some() && (name != main || input.file.is_some()) {
                source.file.clone_from(name);
            }
            source
        };
        let compiled: Vec<Source> = sources.iter().map(named).collect();
        let (modules, natives) = emit::files(&Vec::from_iter(&compiled));
        let natives: BTreeMap<&str, _> =
            sources.keys().map(|name| name.as_str()).zip(compiled.iter().zip(&natives)).collect();
        let entries = files.iter().map(|(&name, file)| {
            let path = names.path(name).filter(|_| name != main || input.file.is_some());
            let path = path.as_deref().filter(|_| file.kind != Kind::Folder);
            watches.extend(path.map(source::watch));
            entry(name, file, path, natives.get(name).copied())
        });
        let entries: Vec<_> = entries.collect();
        let (root, home) = (&names.root, &names.home);
        let indexes = contents.indexes.iter().map(|(name, folder)| match name {
            Some(name) => quote!((::core::option::Option::Some(#name), #folder)),
            None => quote!((::core::option::Option::None, #folder)),
        });
        let module_roots = &contents.module_roots;
        let (libraries, aliases) = (&contents.libraries, contents.aliases.keys());
        let targets = contents.aliases.values();
        quote! {{
            #watches
            #modules
            static PROGRAM: ::tcl_runtime::__private::Program = ::tcl_runtime::__private::Program {
                root: #root,
                home: #home,
                main: #main,
                files: &[#(#entries),*],
                indexes: &[#(#indexes),*],
                module_roots: &[#(#module_roots),*],
                libraries: &[#(#libraries),*],
                aliases: &[#((#aliases, #targets)),*],
            };
            &PROGRAM
        }}
    }
}

/// An `Embedded`. Only a script that is written in the macro is a file without a path.
fn entry(
    name: &str,
    file: &File,
    path: Option<&Path>,
    compiled: Option<(&Source, &TokenStream)>,
) -> TokenStream {
    let (source, native) = compiled.unzip();
    let embedded = quote!(::tcl_runtime::__private::Embedded);
    if file.kind == Kind::Folder {
        return quote!(#embedded::folder(#name));
    }
    // Most scripts are exactly their files, and need not be in the binary twice.
    let is_source = |path| {
        source.is_some_and(|it| source::read(path).is_ok_and(|bytes| bytes == it.text.as_bytes()))
    };
    let mut entry = quote!(#embedded::file(#name));
    if let Some(text) = &file.edited {
        entry.extend(quote!(.holding(#text.as_bytes())));
    } else if let Some(path) = path.filter(|path| !is_source(path)).map(Path::to_string_lossy) {
        entry.extend(quote!(.holding(::core::include_bytes!(#path))));
    }
    entry.extend(native.map(|native| quote!(.compiled(#native))));
    entry.extend((file.kind == Kind::Executable).then(|| quote!(.executable())));
    entry
}
