//! The files of one shader, and what a name means in them.

use std::sync::{Arc, LazyLock};

use super::file::Include;
use super::{Code, Declared, Form, Resolver, types::Type};
use crate::files::{FilePath, TextFile, builtin};
use crate::shader::Language;

/// Where a file of a shader comes from. In the user's own files, an earlier one's names win.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::language) enum Origin {
    Own,
    Library,
    /// `frame`, `iTime` and the like.
    Supplied,
    /// The language's own functions.
    BuiltIn,
}

type Reference = LazyLock<[(Arc<Code>, Origin); 2]>;

static WGSL: Reference = LazyLock::new(|| {
    let supplied = include_str!("../reference/supplied.wgsl");
    let functions = include_str!("../reference/wgsl_functions.txt");
    reference("wgsl", supplied, functions)
});
static GLSL: Reference = LazyLock::new(|| {
    let supplied = include_str!("../reference/supplied.glsl");
    let functions = include_str!("../reference/glsl_functions.txt");
    reference("glsl", supplied, functions)
});

fn reference(extension: &str, supplied: &str, functions: &str) -> [(Arc<Code>, Origin); 2] {
    let parse = |stem: &str, text: &str| {
        let file = TextFile::new(FilePath::Builtin(format!("{stem}.{extension}")), text);
        Arc::new(Code::parse(&file, Language::of(&file.path)))
    };
    [
        (parse("supplied", supplied), Origin::Supplied),
        (parse("functions", functions), Origin::BuiltIn),
    ]
}

pub(in crate::language) struct Unit {
    /// In the order of their origins. The shader's own file is the first.
    pub files: Vec<(Arc<Code>, Origin)>,
    /// Whose library and whose bundle it reads.
    pub project: Option<usize>,
    /// Its pipeline and its pass, by their positions, unless it stands alone.
    pub pass: Option<(usize, usize)>,
}

impl Unit {
    /// `files` starts with the shader's own.
    pub fn new(
        mut files: Vec<(Arc<Code>, Origin)>,
        language: Language,
        project: Option<usize>,
    ) -> Unit {
        files.sort_by_key(|(_, origin)| *origin);
        files.extend_from_slice(match language {
            Language::Wgsl => &*WGSL,
            Language::Glsl => &*GLSL,
        });
        Unit {
            files,
            project,
            pass: None,
        }
    }

    pub fn shader(&self) -> &Code {
        &self.files[0].0
    }

    pub fn code(&self, path: &FilePath) -> Option<&Code> {
        let mut codes = self.files.iter().map(|(code, _)| &**code);
        codes.find(|code| code.file.path == *path)
    }

    /// The file that an include of one of its files led to.
    pub fn included(&self, include: &Include) -> Option<FilePath> {
        if include.path.is_some() {
            return include.path.clone();
        }
        let name = builtin::library_file(&include.name).file_name();
        let library = self
            .files
            .iter()
            .filter(|(_, from)| *from == Origin::Library);
        let mut paths = library.map(|(code, _)| &code.file.path);
        paths.find(|path| path.file_name() == name).cloned()
    }

    pub fn origin(&self, code: &Code) -> Origin {
        let found = self
            .files
            .iter()
            .find(|(own, _)| std::ptr::eq(&**own, code));
        found.map_or(Origin::Own, |(_, origin)| *origin)
    }

    /// The top-level declarations of the user's files and the library.
    pub fn globals(&self) -> impl Iterator<Item = Declared<'_>> {
        let files = self.files.iter();
        let written = files.filter(|(_, origin)| *origin <= Origin::Library);
        written
            .flat_map(|(code, _)| code.declared())
            .filter(|declared| declared.is_global())
    }

    /// What a top-level name means in the user's own files.
    pub fn global(&self, name: &str) -> Option<Declared<'_>> {
        self.global_from(name, Origin::Own)
    }

    /// The library goes on using its own declaration of a name that the user has taken.
    fn global_from(&self, name: &str, asker: Origin) -> Option<Declared<'_>> {
        let alike = self.files.iter().filter(|(_, origin)| *origin == asker);
        alike
            .chain(&self.files)
            .find_map(|(code, _)| code.named(name).find(|declared| declared.is_global()))
    }

    /// What a name means at an offset of one of the files.
    pub fn lookup<'a>(&'a self, code: &'a Code, name: &str, offset: usize) -> Option<Declared<'a>> {
        let local = code.named(name).rfind(|one| one.holds_at(offset));
        local.or_else(|| self.global_from(name, self.origin(code)))
    }

    /// A function, and all others of its name and origin.
    pub fn overloads<'a>(&'a self, function: Declared<'a>) -> Vec<Declared<'a>> {
        let origin = self.origin(function.code);
        let alike = self.files.iter().filter(|(_, own)| *own == origin);
        let named = alike.flat_map(|(code, _)| code.named(function.name()));
        named.filter(|one| one.form == Form::Function).collect()
    }

    /// What glisten would supply under this name, if nobody declared it.
    pub fn supplied(&self, name: &str) -> Option<Declared<'_>> {
        let found = self.global_from(name, Origin::Supplied)?;
        (self.origin(found.code) == Origin::Supplied).then_some(found)
    }

    /// The declarations that get a control, and that a pipeline file can set.
    pub fn parameters(&self) -> Vec<Declared<'_>> {
        let mut parameters = self.uniform_fields();
        parameters.retain(|(field, is_supplied)| !is_supplied && !field.name().starts_with('_'));
        parameters.into_iter().map(|(field, _)| field).collect()
    }

    /// Each uniform or its fields, and whether glisten fills it because of its name.
    pub fn uniform_fields(&self) -> Vec<(Declared<'_>, bool)> {
        let resolver = Resolver::new(self);
        let mut found = Vec::new();
        for uniform in self.globals() {
            let is_uniform = uniform.form == Form::Variable && uniform.is_qualified("uniform");
            if !is_uniform || uniform.is_resource() {
                continue;
            }
            let supplied = self.supplied(uniform.name());
            match resolver.type_of(uniform) {
                Some(Type::Struct(own)) if !uniform.code.is_glsl() => {
                    let supplied = supplied.and_then(|supplied| resolver.type_of(supplied));
                    for field in own.children() {
                        let theirs = supplied.as_ref().and_then(|ty| ty.field(field.name()));
                        found.push((field, theirs.is_some()));
                    }
                }
                _ => found.push((uniform, supplied.is_some())),
            }
        }
        found
    }
}
