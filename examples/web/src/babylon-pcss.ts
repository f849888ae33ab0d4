// Babylon's own contact hardening, at its highest quality.
import { CascadedShadowGenerator, ShadowGenerator, type AbstractMesh, type DirectionalLight } from '@babylonjs/core';

import tuned from './babylon-pcss.json';

export type PcssSettings = typeof tuned['2'];

export function makePcss(sun: DirectionalLight, meshes: AbstractMesh[], mapSize: number): CascadedShadowGenerator {
    const generator = new CascadedShadowGenerator(mapSize, sun, true);
    generator.useContactHardeningShadow = true;
    generator.filteringQuality = ShadowGenerator.QUALITY_HIGH;
    for (const mesh of meshes) {
        generator.addShadowCaster(mesh, false);
        mesh.receiveShadows = true;
    }
    return generator;
}

/** tools/tune.ts finds the best settings under two suns. Any other sun takes those of the nearer. */
export function tunedFor(sunDegrees: number): PcssSettings {
    return sunDegrees < 3.5 ? tuned['2'] : tuned['5'];
}

export function setPcss(generator: CascadedShadowGenerator, sunDegrees: number, settings: PcssSettings): void {
    const { sizePerDegree, stabilizeCascades, ...others } = settings;
    Object.assign(generator, others);
    generator.contactHardeningLightSizeUVRatio = sizePerDegree * sunDegrees;
    generator.stabilizeCascades = stabilizeCascades > 0;
}
