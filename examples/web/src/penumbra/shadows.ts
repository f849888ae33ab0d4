// Gives an export Babylon's own depth and cascades. The numbers are the steps of the export's README.
// 1. The export must have been translated with MAP_IS_ARRAY=1, FACE_NORMALS=1, DEPTH_ZERO_TO_ONE=1 and Y_DOWN=0.
import {
    Constants as Babylon, RenderTargetTexture,
    type AbstractMesh, type BaseTexture, type DataBuffer, type DirectionalLight, type Scene, type WebGPUEngine,
} from '@babylonjs/core';

import type { Export } from './export';
import { LayeredMap } from './layered-map';
import { Passes } from './passes';

export class PenumbraShadows {
    sunDegrees = 2;
    enabled = true;
    readonly map: LayeredMap;
    /** Materials draw their triangles' normals into it; see mask-plugin.ts. */
    readonly prepass: RenderTargetTexture;

    private readonly scene: Scene;
    private readonly engine: WebGPUEngine;
    private readonly constants: DataBuffer;
    private passes?: Passes;

    constructor(private readonly exported: Export, private readonly sun: DirectionalLight, meshes: AbstractMesh[],
                mapSize: number) {
        if (exported.plan.light !== 'sun') throw new Error('this example has a sun; export a technique for one');
        this.scene = sun.getScene();
        this.engine = this.scene.getEngine() as WebGPUEngine;
        this.constants = this.engine.createDynamicUniformBuffer(new Float32Array(exported.constants.bytes / 4));

        // 2. The camera's depth buffer, and face normals.
        this.prepass = new RenderTargetTexture('face normals', 1, this.scene, { type: Babylon.TEXTURETYPE_HALF_FLOAT });
        this.prepass.renderList = meshes;

        this.map = new LayeredMap(sun, meshes, mapSize, exported.plan.heightLayers);  // 3 and 4.

        this.scene.onBeforeRenderObservable.add(() => this.prepare());
        this.scene.onBeforeDrawPhaseObservable.add(() => this.drawMask());
    }

    /** Its red is the sun's visibility at each pixel. */
    get mask(): BaseTexture | null {
        return this.passes?.mask ?? null;
    }

    isReady(): boolean {
        return !this.enabled || (this.passes?.isReady() ?? false);
    }

    private prepare(): void {
        const [width, height] = [this.engine.getRenderWidth(), this.engine.getRenderHeight()];
        if (this.passes?.screen[0] !== width || this.passes.screen[1] !== height) {
            this.prepass.resize({ width, height });
            this.prepass.createDepthStencilTexture();
            const shadowMap = this.map.getShadowMap();
            this.passes?.dispose();
            this.passes = new Passes(this.scene, this.exported, [width, height], this.constants, {  // 6.
                cameraDepth: this.prepass.depthStencilTexture,
                faceNormals: this.prepass.getInternalTexture(),
                shadowMap: shadowMap?.getInternalTexture() ?? null,
                shadowCompare: shadowMap?.depthStencilTexture ?? null,
            });
        }
        this.map.followSun(this.enabled);
        const others = this.scene.customRenderTargets.filter(target => target !== this.prepass);
        this.scene.customRenderTargets = this.enabled ? [...others, this.prepass] : others;
    }

    private drawMask(): void {
        if (!this.enabled || !this.passes?.isReady()) return;
        const { map: { cascades, mapSize, layerTops }, scene } = this;
        const { minimum, maximum } = cascades.shadowCastersBoundingInfo;
        const matrices = Array.from({ length: cascades.numCascades }, (_, i) => cascades.getCascadeTransformMatrix(i));
        this.engine.updateUniformBuffer(this.constants, this.exported.constants.fill({  // 5.
            view: [...scene.getViewMatrix().asArray()],
            projection: [...scene.getProjectionMatrix().asArray()],
            cascades: matrices.flatMap(matrix => [...matrix?.asArray() ?? []]),
            cascadeCount: cascades.numCascades,
            cascadeSize: mapSize,
            towardLight: this.sun.direction.negate().asArray(),
            lightDiameterDegrees: this.sunDegrees,
            up: [0, 1, 0],
            layerTops,
            maxBlockerDistance: maximum.subtract(minimum).length(),
            screenWidth: this.passes.screen[0],
            screenHeight: this.passes.screen[1],
        }));
        this.passes.run();  // 7.
    }
}
