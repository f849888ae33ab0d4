// Has one of Babylon's materials draw its triangles' normals in the prepass, and then (8) take its first light's
// shadow from the mask.
import {
    MaterialPluginBase, ShaderLanguage, type Material, type MaterialDefines, type Scene, type UniformBuffer,
} from '@babylonjs/core';

import type { PenumbraShadows } from './shadows';

export class MaskPlugin extends MaterialPluginBase {
    /** `firstColumn` gives the column of pixels at which the mask takes over from Babylon's own shadow. */
    constructor(material: Material, private readonly shadows: PenumbraShadows,
                private readonly firstColumn: () => number) {
        super(material, 'PenumbraMask', 200, { PENUMBRA_PREPASS: false }, true, true);
    }

    override isCompatible(language: ShaderLanguage): boolean {
        return language === ShaderLanguage.WGSL;
    }

    override prepareDefines(defines: MaterialDefines, scene: Scene): void {
        defines.PENUMBRA_PREPASS = scene.getEngine().currentRenderPassId === this.shadows.prepass.renderPassId;
    }

    override getSamplers(samplers: string[]): void {
        samplers.push('penumbraMask');
    }

    override getUniforms(): ReturnType<MaterialPluginBase['getUniforms']> {
        return { ubo: [{ name: 'penumbraFirstColumn', size: 1, type: 'float' }] };
    }

    override bindForSubMesh(uniforms: UniformBuffer): void {
        uniforms.updateFloat('penumbraFirstColumn', this.firstColumn());
        uniforms.setTexture('penumbraMask', this.shadows.mask);
    }

    override getCustomCode(stage: string): Record<string, string> | null {
        return stage !== 'fragment' ? null : {
            'CUSTOM_FRAGMENT_DEFINITIONS': 'var penumbraMask: texture_2d<f32>;',
            'CUSTOM_FRAGMENT_UPDATE_ALPHA': `
                #ifdef PENUMBRA_PREPASS
                    let corner = fragmentInputs.vPositionW;
                    fragmentOutputs.color = vec4f(normalize(cross(dpdxFine(corner), dpdyFine(corner))), 1.0);
                    return fragmentOutputs;
                #endif`,
            // A name that begins with ! is a pattern. This one is where each light's shadow is settled.
            '!aggShadow\\+=shadow;': `
                if (numLights == 0.0 && fragmentInputs.position.x >= uniforms.penumbraFirstColumn) {
                    shadow = textureLoad(penumbraMask, vec2i(fragmentInputs.position.xy), 0).r;
                }
                aggShadow+=shadow;`,
        };
    }
}
