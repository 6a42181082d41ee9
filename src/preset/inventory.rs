//! The resources that a description declares, and the files that it names.
//!
//! The patterns here have no `..` on purpose. A new field does not compile until it is either listed or
//! marked with `_`, so a bundle cannot leave a file behind.

use super::{
    BufferSize, Change, Changes, Description, FileRef, Mesh, Name, Pass, Patch, Table, Target,
    Texture,
};

impl Description {
    /// The names of the declared textures, targets, pairs, meshes and buffers.
    pub fn resource_names(&self) -> impl Iterator<Item = &Name> {
        let Description {
            textures,
            targets,
            meshes,
            buffers,
            changes,
            metadata: _,
            size: _,
            display: _,
            camera: _,
            sets_camera: _,
            loop_budget: _,
            params: _,
            passes: _,
            looks: _,
            look: _,
            base: _,
            patches: _,
        } = self;

        keys(textures)
            .chain(keys(targets))
            .chain(keys(meshes))
            .chain(keys(buffers))
            .chain(changed(changes).map(|(name, _)| name))
    }

    /// Every path that the file holds, apart from `base`, and whether it is a shader's.
    pub fn file_refs(&self) -> Vec<(&FileRef, bool)> {
        let Description {
            passes,
            patches,
            textures,
            targets,
            meshes,
            buffers,
            changes,
            metadata: _,
            size: _,
            display: _,
            camera: _,
            sets_camera: _,
            loop_budget: _,
            params: _,
            looks: _,
            look: _,
            base: _,
        } = self;

        let mut shaders = Vec::new();
        shaders.extend(passes.iter().flat_map(pass_files));
        shaders.extend(patches.iter().flat_map(patch_files));

        let mut assets = Vec::new();
        assets.extend(values(textures).flat_map(texture_files));
        assets.extend(values(targets).flat_map(target_files));
        assets.extend(values(meshes).flat_map(mesh_files));
        assets.extend(values(buffers).flat_map(buffer_files));
        assets.extend(changed(changes).flat_map(|(_, change)| &change.files));

        let shaders = shaders.into_iter().map(|file| (file, true));
        let assets = assets.into_iter().map(|file| (file, false));
        shaders.chain(assets).collect()
    }
}

fn keys<T>(table: &Table<T>) -> impl Iterator<Item = &Name> {
    table.iter().map(|(name, _)| name)
}

fn values<T>(table: &Table<T>) -> impl Iterator<Item = &T> {
    table.iter().map(|(_, value)| value)
}

fn changed(changes: &Changes) -> impl Iterator<Item = &(Name, Change)> {
    let Changes {
        textures,
        targets,
        pairs,
        camera: _,
    } = changes;
    textures.iter().chain(targets).chain(pairs)
}

fn pass_files(pass: &Pass) -> Vec<&FileRef> {
    let Pass {
        shader,
        includes,
        name: _,
        entry: _,
        vertex_entry: _,
        enabled: _,
        once: _,
        repeat: _,
        rate: _,
        params: _,
        sweep: _,
        inputs: _,
        samplers: _,
        outputs: _,
        depth: _,
        clear: _,
        clear_depth: _,
        mesh: _,
        vertices: _,
        instances: _,
        raster: _,
        threads: _,
    } = pass;
    includes.iter().chain([shader]).collect()
}

fn patch_files(patch: &Patch) -> Vec<&FileRef> {
    match patch {
        Patch::Add {
            pass,
            before: _,
            after: _,
        } => pass_files(pass),
        Patch::Change {
            name: _,
            enabled: _,
            params: _,
        } => Vec::new(),
    }
}

fn texture_files(texture: &Texture) -> Vec<&FileRef> {
    let Texture {
        files,
        choices,
        shape: _,
        flip: _,
        sampling: _,
        mipmaps: _,
        srgb: _,
    } = texture;
    files.iter().chain(choices).collect()
}

fn target_files(target: &Target) -> Vec<&FileRef> {
    let Target {
        format: _,
        size: _,
        sampling: _,
        pair: _,
        mipmaps: _,
        cube: _,
        samples: _,
    } = target;
    Vec::new()
}

fn mesh_files(mesh: &Mesh) -> Vec<&FileRef> {
    match mesh {
        Mesh::File { file, choices } => [file].into_iter().chain(choices).collect(),
        Mesh::Shape(_) => Vec::new(),
    }
}

fn buffer_files(buffer: &BufferSize) -> Vec<&FileRef> {
    match buffer {
        BufferSize::Count(_) | BufferSize::Bytes(_) => Vec::new(),
    }
}
