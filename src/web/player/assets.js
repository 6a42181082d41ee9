// Uploads textures and meshes.

import { storedBytes, unpack } from "./data.js";
import { GpuImage } from "./image.js";

/** @import { Gpu } from "./gpu.js" */
/** @import { MeshAsset, Packed, TextureAsset } from "./types.js" */

/** @typedef {{vertices: GPUBuffer, indices: GPUBuffer, bounds: MeshAsset}} GpuMesh */

const LARGEST_HALF_FLOAT = 65504;

/**
 * @param {GPUDevice} device
 * @param {Packed} packed
 * @param {number} usage Beside storage.
 * @returns {Promise<GPUBuffer>}
 */
export async function uploadBuffer(device, packed, usage = 0) {
  const bytes = await unpack(packed);
  const buffer = device.createBuffer({
    size: bytes.length,
    usage: usage | GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
  });
  device.queue.writeBuffer(buffer, 0, bytes);
  return buffer;
}

/**
 * @param {GPUDevice} device
 * @param {MeshAsset} mesh
 * @returns {Promise<GpuMesh>}
 */
export async function uploadMesh(device, mesh) {
  return {
    vertices: await uploadBuffer(device, mesh.vertices, GPUBufferUsage.VERTEX),
    indices: await uploadBuffer(device, mesh.indices, GPUBufferUsage.INDEX),
    bounds: mesh,
  };
}

/**
 * @param {Gpu} gpu
 * @param {string} label
 * @param {TextureAsset} texture
 * @returns {Promise<GpuImage>}
 */
export async function uploadTexture(gpu, label, texture) {
  const { device, blitter } = gpu;
  const [width, height] = texture.size;
  if (Math.max(width, height) > device.limits.maxTextureDimension2D) {
    throw new Error(`The texture “${label}” is too large for this GPU.`);
  }

  const mustNarrow = texture.format === "rgba32float" && !gpu.filtersFloat32;
  let image = new GpuImage(device, label, texture);
  if (texture.texels.kind === "photo") {
    await writePhoto(device, image, texture.texels.faces);
  } else {
    const texels = await unpack(texture.texels.bytes);
    if (mustNarrow) {
      limitToHalfFloats(new Float32Array(texels.buffer));
    }
    const layout = { bytesPerRow: texels.length / height / image.faces, rowsPerImage: height };
    device.queue.writeTexture({ texture: image.texture }, texels, layout, image.extent);
  }

  const encoder = device.createCommandEncoder();
  if (mustNarrow) {
    const wide = image;
    image = new GpuImage(device, label, { ...texture, format: "rgba16float" });
    blitter.carryOver(encoder, wide, image);
  } else {
    blitter.makeMipmaps(encoder, image);
  }
  if (texture.isVolume) {
    image.view = stackSlices(device, encoder, image);
  }
  device.queue.submit([encoder.finish()]);
  return image;
}

/** @param {Float32Array} floats */
function limitToHalfFloats(floats) {
  for (let index = 0; index < floats.length; index++) {
    floats[index] = Math.min(floats[index], LARGEST_HALF_FLOAT);
  }
}

/**
 * @param {GPUDevice} device
 * @param {GpuImage} image
 * @param {number[]} blobs A JPEG for each face.
 */
async function writePhoto(device, image, blobs) {
  for (const [face, blob] of blobs.entries()) {
    const jpeg = new Blob([storedBytes(`blob-${blob}`)], { type: "image/jpeg" });
    const source = await createImageBitmap(jpeg, { colorSpaceConversion: "none" });
    const destination = { texture: image.texture, origin: [0, 0, face] };
    device.queue.copyExternalImageToTexture({ source }, destination, image.size);
    source.close();
  }
}

/**
 * @param {GPUDevice} device
 * @param {GPUCommandEncoder} encoder
 * @param {GpuImage} slices Squares, one below another.
 * @returns {GPUTextureView}
 */
function stackSlices(device, encoder, slices) {
  const [side, rows] = slices.size;
  const depth = rows / side;
  const volume = device.createTexture({
    size: [side, side, depth],
    dimension: "3d",
    format: slices.format,
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
  });
  for (let slice = 0; slice < depth; slice++) {
    const from = { texture: slices.texture, origin: [0, slice * side] };
    encoder.copyTextureToTexture(from, { texture: volume, origin: [0, 0, slice] }, [side, side]);
  }
  return volume.createView();
}
