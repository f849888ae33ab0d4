// Runs an export's passes as Babylon's compute shaders, which take plain WGSL.
import {
    ComputeShader, Constants as Babylon, RawTexture, StorageBuffer, TextureSampler,
    type DataBuffer, type InternalTexture, type Scene, type WebGPUEngine,
} from '@babylonjs/core';

import type { Export } from './export';
import type { Binding, Pass, StorageFormat } from './plan';

type Size = [width: number, height: number];

/** What every pass may read, under the names that passes.json gives them. */
export type SharedInputs = Record<string, InternalTexture | null>;

const formats: Record<StorageFormat, [format: number, type: number]> = {
    rgba8unorm: [Babylon.TEXTUREFORMAT_RGBA, Babylon.TEXTURETYPE_UNSIGNED_BYTE],
    rgba16float: [Babylon.TEXTUREFORMAT_RGBA, Babylon.TEXTURETYPE_HALF_FLOAT],
    r32float: [Babylon.TEXTUREFORMAT_R, Babylon.TEXTURETYPE_FLOAT],
    rg32float: [Babylon.TEXTUREFORMAT_RG, Babylon.TEXTURETYPE_FLOAT],
    rgba32float: [Babylon.TEXTUREFORMAT_RGBA, Babylon.TEXTURETYPE_FLOAT],
    r32uint: [Babylon.TEXTUREFORMAT_R_INTEGER, Babylon.TEXTURETYPE_UNSIGNED_INTEGER],
    rgba32uint: [Babylon.TEXTUREFORMAT_RGBA_INTEGER, Babylon.TEXTURETYPE_UNSIGNED_INTEGER],
};

function clampingSampler(mode: number, comparison = 0): TextureSampler {
    const clamp = Babylon.TEXTURE_CLAMP_ADDRESSMODE;
    return new TextureSampler().setParameters(clamp, clamp, clamp, 1, mode, comparison);
}

const samplers: Record<string, TextureSampler> = {
    pointClamp: clampingSampler(Babylon.TEXTURE_NEAREST_SAMPLINGMODE),
    linearClamp: clampingSampler(Babylon.TEXTURE_BILINEAR_SAMPLINGMODE),
    compareClamp: clampingSampler(Babylon.TEXTURE_BILINEAR_SAMPLINGMODE, Babylon.LEQUAL),
};

function roundedUp([width, height]: Size, [across, down]: Size): Size {
    return [Math.ceil(width / across), Math.ceil(height / down)];
}

/** The passes and their targets, for one size of screen. */
export class Passes {
    private readonly engine: WebGPUEngine;
    private readonly targets: Record<string, RawTexture> = {};
    private readonly tileList: StorageBuffer;
    private readonly steps: { pass: Pass, shader: ComputeShader }[];

    constructor(scene: Scene, exported: Export, readonly screen: Size, private readonly constants: DataBuffer,
                private readonly shared: SharedInputs) {
        this.engine = scene.getEngine() as WebGPUEngine;
        const [columns, rows] = roundedUp(screen, [32, 32]);
        this.tileList = new StorageBuffer(this.engine, 4 * (4 + 256 * columns * rows),
                                          Babylon.BUFFER_CREATIONFLAG_READWRITE | Babylon.BUFFER_CREATIONFLAG_INDIRECT);
        this.steps = exported.passes.map(({ pass, code }) => {
            for (const output of pass.outputs) {
                const [format, type] = formats[output.storageFormat];
                this.targets[output.name] ??= new RawTexture(
                    null, ...this.sizeOf(pass), format, scene, false, false, Babylon.TEXTURE_NEAREST_SAMPLINGMODE, type,
                    Babylon.TEXTURE_CREATIONFLAG_STORAGE);
            }
            return { pass, shader: this.compile(pass, code) };
        });
    }

    get mask(): RawTexture {
        return this.targets.mask;
    }

    isReady(): boolean {
        return this.steps.map(({ shader }) => shader.isReady()).every(Boolean);
    }

    run(): void {
        for (const { pass, shader } of this.steps) {
            const { invocationForEach, groupShape = [8, 8], block = [1, 1], tileList } = pass.dispatch ?? {};
            if (tileList?.resetTo) this.tileList.update(new Uint32Array(tileList.resetTo));
            if (invocationForEach === 'listed pixel') {
                shader.dispatchIndirect(this.tileList);
            } else {
                shader.dispatch(...roundedUp(this.sizeOf(pass), [groupShape[0] * block[0], groupShape[1] * block[1]]));
            }
        }
    }

    dispose(): void {
        for (const resource of [this.tileList, ...Object.values(this.targets)]) resource.dispose();
    }

    private sizeOf({ name, size }: Pass): Size {
        if (size.of !== 'screen') throw new Error(`this example runs no pass over the map, as ${name} is`);
        return roundedUp(this.screen, [size.widthDivisor ?? size.divisor, size.divisor]);
    }

    private compile(pass: Pass, code: string): ComputeShader {
        const shader = new ComputeShader(pass.name, this.engine, { computeSource: code }, {
            entryPoint: pass.dispatch ? 'main' : 'computeMain',
            bindingsMapping: Object.fromEntries(pass.bindings.map(({ binding }) => [binding, { group: 0, binding }])),
        });
        for (const binding of pass.bindings) this.bind(shader, binding);
        return shader;
    }

    private bind(shader: ComputeShader, { binding, kind, name }: Binding): void {
        const slot = String(binding);
        const shared = this.shared[name];
        if (kind === 'constants') shader.setUniformBuffer(slot, this.constants);
        else if (kind === 'sampler') shader.setTextureSampler(slot, samplers[name]);
        else if (kind === 'input') shader.setTexture(slot, this.targets[name], false);
        else if (kind === 'output') shader.setStorageTexture(slot, this.targets[name]);
        else if (kind === 'shared' && shared) shader.setInternalTexture(slot, shared);
        else if (kind === 'buffer' && name === 'tileList') shader.setStorageBuffer(slot, this.tileList);
        else throw new Error(`the pass ${shader.name} reads ${name}, which this example does not provide`);
    }
}
