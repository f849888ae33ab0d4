// The parts of passes.json that a host in WebGPU reads, once tools/to-wgsl.ts has added each pass's bindings.

export type StorageFormat =
    'rgba8unorm' | 'rgba16float' | 'r32float' | 'rg32float' | 'rgba32float' | 'r32uint' | 'rgba32uint';

/** One binding of group 0. `name` says which sampler, shared input, target or buffer it is. */
export interface Binding {
    binding: number;
    kind: 'constants' | 'sampler' | 'shared' | 'input' | 'historyInput' | 'output' | 'buffer';
    name: string;
}

export interface Pass {
    name: string;
    file: string;
    size: { of: 'screen' | 'map', divisor: number, widthDivisor?: number };
    outputs: { name: string, format: string, storageFormat: StorageFormat, generateMips: boolean }[];
    /** A fragment pass has none. Its second entry point, computeMain, has a work group for each 8x8 texels. */
    dispatch?: {
        invocationForEach: 'row' | 'column' | 'block' | 'listed pixel',
        groupShape?: [number, number],
        block?: [number, number],
        tileList?: { resetTo?: number[] },
    };
    bindings: Binding[];
    preferred?: Pass[];
}

export interface Plan {
    technique: string;
    language: string;
    light: string;
    heightLayers: number;
    passes: Pass[];
}
