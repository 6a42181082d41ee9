// The program that glisten writes into a page. `src/web/program/` makes these values.

/** @typedef {[number, number]} Pair */
/** @typedef {number} Row A place in a stage's table of resources. */

/**
 * @typedef {object} Program
 * @property {Pair | null} designedSize The size at which `frame.scale` is 1.
 * @property {Lens} camera
 * @property {Snapshot | null} start
 * @property {Look[]} looks
 * @property {number} firstLook
 * @property {Stage[]} stages
 * @property {FileSwitch[]} switches
 * @property {(TextureAsset | MeshAsset)[]} assets
 * @property {string[]} shaders
 * @property {string} fullscreenShader
 * @property {[string, string, string]} blitShaders For floats, integers and several samples.
 */

/**
 * @typedef {object} Lens Angles are in degrees.
 * @property {number[]} position
 * @property {number[]} target
 * @property {number} fov
 * @property {number} near
 * @property {number} far
 * @property {number} spin
 * @property {Pair} pitchRange
 * @property {Pair} distanceRange
 */

/**
 * @typedef {object} Snapshot
 * @property {number} time
 * @property {Pair} size
 * @property {Pair} mouse
 * @property {Pair | null} grip
 * @property {number[]} orbit
 */

/**
 * @typedef {object} Look
 * @property {string | null} name
 * @property {number} stage
 * @property {number} plainStage For a GPU that cannot filter 32-bit floats.
 * @property {number[][]} values One for each of the stage's controls.
 */

/**
 * @typedef {object} Stage
 * @property {Resource[]} resources
 * @property {Pass[]} passes
 * @property {Control[]} controls
 * @property {Row | null} display
 * @property {boolean} isPixelated
 * @property {boolean} remembers Its frames build on earlier ones.
 */

/** @typedef {"f32" | "i32" | "u32"} NumberKind */

/**
 * @typedef {object} Control
 * @property {string | null} pass Null if passes share it.
 * @property {string} name
 * @property {string} description
 * @property {"number" | "color" | "toggle" | "choice"} widget
 * @property {string[]} choices
 * @property {NumberKind} number
 * @property {number} components
 * @property {Pair | null} range
 * @property {boolean} logarithmic
 */

/** @typedef {{resource: string, choices: {name: string, asset: number}[]}} FileSwitch */

/**
 * @typedef {TargetResource
 *   | {kind: "buffer", name: string, bytes: number}
 *   | {kind: "asset", name: string, asset: number}
 *   | {kind: "nothing"}} Resource
 */

/**
 * @typedef {object} TargetResource
 * @property {"target"} kind
 * @property {string} name
 * @property {number | Pair} size A share of the picture's size, or a fixed one.
 * @property {GPUTextureFormat} format
 * @property {boolean} cube
 * @property {boolean} mipmaps
 * @property {number} samples
 * @property {boolean} storage
 * @property {boolean} pair
 * @property {boolean} written
 */

/**
 * @typedef {object} ImageSpec
 * @property {Pair} size
 * @property {GPUTextureFormat} format
 * @property {boolean} [cube]
 * @property {boolean} [mipmaps]
 * @property {number} [samples]
 * @property {boolean} [storage]
 */

/** @typedef {{blob: number, stride: number}} Packed */

/**
 * @typedef {object} TextureAsset
 * @property {"texture"} kind
 * @property {Pair} size
 * @property {GPUTextureFormat} format
 * @property {boolean} cube
 * @property {boolean} mipmaps
 * @property {boolean} isVolume Its square slices lie one below another.
 * @property {{kind: "exact", bytes: Packed} | {kind: "photo", faces: number[]}} texels
 */

/**
 * @typedef {object} MeshAsset
 * @property {"mesh"} kind
 * @property {Packed} vertices
 * @property {Packed} indices
 * @property {number[]} min
 * @property {number[]} max
 * @property {number[]} center
 * @property {number} radius
 */

/**
 * @typedef {object} Pass
 * @property {string} name
 * @property {number} shader
 * @property {GPUBindGroupLayoutEntry[]} layout
 * @property {Bind[]} firstRun
 * @property {Bind[]} laterRuns
 * @property {GPUBindGroupLayoutEntry[]} hostLayout
 * @property {(Packed | null)[]} hostBuffers Null stands for the loop guard's report.
 * @property {{bytes: number, fields: Field[]}} uniforms
 * @property {number} runs
 * @property {number} faces
 * @property {number | null} rate
 * @property {{controls: number[], resources: Row[], size: boolean} | null} once
 * @property {Row | null} mainTarget
 * @property {Row | null} boundsOf
 * @property {Chore[]} before
 * @property {Draw | Dispatch} work
 * @property {Chore[]} after
 */

/**
 * @typedef {{kind: "uniforms", offset: number, bytes: number}
 *   | {kind: "empty", image: ImageSpec}
 *   | {kind: "sampler", sampler: GPUSamplerDescriptor}
 *   | {kind: "texture" | "latest" | "next" | "buffer" | "vertices" | "indices", row: Row}} Bind
 */

/**
 * @typedef {{kind: "supplied", at: number, name: string}
 *   | {kind: "control", at: number, number: NumberKind, components: number, control: number}
 *   | {kind: "sweep", at: number, number: NumberKind, components: number, values: number[][]}} Field
 */

/** @typedef {{kind: "copy" | "swap" | "resolveDepth" | "makeMipmaps", row: Row}} Chore */

/**
 * @typedef {object} Draw
 * @property {"draw"} kind
 * @property {RenderState} state
 * @property {Row[]} colors
 * @property {number[] | null} clear
 * @property {Row | null} depth
 * @property {boolean} clearsDepth
 * @property {Row | null} mesh
 * @property {number} vertices Where there is no mesh.
 * @property {number} instances
 */

/**
 * @typedef {object} RenderState
 * @property {boolean} hasOwnVertexStage
 * @property {boolean} hasFragmentStage
 * @property {GPUVertexBufferLayout[]} buffers
 * @property {GPUColorTargetState[]} targets
 * @property {GPUPrimitiveState} primitive
 * @property {GPUMultisampleState} multisample
 * @property {GPUDepthStencilState} [depthStencil]
 */

/** @typedef {{kind: "dispatch", workgroup: number[], threads: number[] | null}} Dispatch */

/** @typedef {{time: number, delta: number, index: number}} Moment */

export {};
