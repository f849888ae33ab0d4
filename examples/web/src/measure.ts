// The same scene with no controls, which tools/score.ts and tools/tune.ts drive.
import { Color4, MaterialPluginBase, PBRMaterial, Texture, type Material, type WebGPUEngine } from '@babylonjs/core';

import type { PcssSettings } from './babylon-pcss';
import { Demo, type View } from './demo';

export type Side = 'babylon' | 'penumbra' | 'neither';

export interface Job {
    view: View;
    side: Side;
    sunDegrees: number;
    size: [number, number];
    pcss?: PcssSettings;
}

// A triangle that faces away from the sun is dark, as it is in the reference.
class VisibilityPlugin extends MaterialPluginBase {
    constructor(material: Material) {
        super(material, 'Visibility', 300, {}, true, true);
    }

    override isCompatible(): boolean {
        return true;
    }

    override getCustomCode(stage: string): Record<string, string> | null {
        return stage !== 'fragment' ? null : {
            CUSTOM_FRAGMENT_MAIN_BEGIN: `
                let face = cross(dpdxFine(fragmentInputs.vPositionW), dpdyFine(fragmentInputs.vPositionW));`,
            CUSTOM_FRAGMENT_BEFORE_FRAGCOLOR: `
                let facesSun = dot(face, scene.vEyePosition.xyz - fragmentInputs.vPositionW) *
                               dot(face, light0.vLightData.xyz) < 0.0;
                let isOurs = fragmentInputs.position.x >= uniforms.penumbraFirstColumn;
                finalColor = vec4f(vec3f(select(0.0, aggShadow, facesSun || isOurs)), 1.0);`,
        };
    }
}

const canvas = document.createElement('canvas');
const demo = await Demo.open(canvas);
const engine = demo.scene.getEngine();
if (location.search === '?visibility') {
    demo.scene.clearColor = new Color4(1, 1, 1, 1);
    for (const mesh of demo.atrium.glass) mesh.setEnabled(false);
    for (const material of new Set(demo.atrium.solids.map(mesh => mesh.material))) {
        if (material) new VisibilityPlugin(material);
        // The reference cuts holes by a texture's finest level.
        if (material instanceof PBRMaterial && material.albedoTexture) {
            material.albedoTexture.anisotropicFilteringLevel = 1;
            material.albedoTexture.updateSamplingMode(Texture.BILINEAR_SAMPLINGMODE);
        }
    }
}

/** It waits for the GPU, by reading this many pixels back. */
async function draw(width = 1, height = 1): Promise<Uint8Array> {
    engine.beginFrame();
    demo.scene.render();
    const pixels = engine.readPixels(0, 0, width, height);
    engine.endFrame();
    return new Uint8Array((await pixels).buffer, 0, 4 * width * height);
}

let lastSide: Side | undefined;

async function set(job: Job): Promise<void> {
    engine.setSize(...job.size);
    demo.show(job.view);
    demo.sizeSun(job.sunDegrees, job.pcss);
    demo.divideAt(job.side === 'penumbra' ? 0 : 1);
    if (job.side === 'neither') demo.atrium.sun.shadowEnabled = false;
    // Shaders compile in the background, and a mesh is left out until its own are ready.
    while (job.side !== lastSide || !demo.ours.isReady()) {
        lastSide = job.side;
        await draw();
        await demo.scene.whenReadyAsync(true);
        await draw();
    }
}

export const calls = {
    renderer: (): string => Object.values((engine as WebGPUEngine).getInfo()).join(' '),

    /** One byte for each pixel, from the top row down, in base 64. */
    async visibility(job: Job): Promise<string> {
        await set(job);
        const greens = (await draw(...job.size)).filter((_, index) => index % 4 === 1);
        return btoa(Array.from(greens, byte => String.fromCharCode(byte)).join(''));
    },

    /** Of one whole frame, in milliseconds. */
    async time(job: Job): Promise<number> {
        await set(job);
        const start = performance.now();
        await draw();
        return performance.now() - start;
    },
};

Object.assign(window, { calls });
