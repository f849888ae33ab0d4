// Gives an export Babylon's own depth and cascades. The numbers are the steps of the export's README.
// 1. The export must have been translated with MAP_IS_ARRAY=1, FACE_NORMALS=1, DEPTH_ZERO_TO_ONE=1 and Y_DOWN=0.
import {
    CascadedShadowGenerator, Constants as Babylon, DirectionalLight, RenderTargetTexture,
    type AbstractMesh, type BaseTexture, type DataBuffer, type Scene, type WebGPUEngine,
} from '@babylonjs/core';

import type { Export } from './export';
import { Passes } from './passes';

const layerOfNoMesh = 0x10000000;

export class PenumbraShadows {
    sunDegrees = 2;
    /** Its lambda and shadowMaxZ are yours to set. */
    readonly cascades: CascadedShadowGenerator;
    /** Materials draw their triangles' normals into it; see mask-plugin.ts. */
    readonly prepass: RenderTargetTexture;

    private readonly scene: Scene;
    private readonly engine: WebGPUEngine;
    private readonly constants: DataBuffer;
    private passes?: Passes;

    constructor(private readonly exported: Export, private readonly sun: DirectionalLight, meshes: AbstractMesh[],
                mapSize: number) {
        if (exported.plan.light !== 'sun' || exported.plan.heightLayers > 1) {
            throw new Error('this example has a sun and a map of one layer; export a technique for those');
        }
        this.scene = sun.getScene();
        this.engine = this.scene.getEngine() as WebGPUEngine;
        this.constants = this.engine.createDynamicUniformBuffer(new Float32Array(exported.constants.bytes / 4));

        // 2. The camera's depth buffer, and face normals.
        this.prepass = new RenderTargetTexture('face normals', 1, this.scene, { type: Babylon.TEXTURETYPE_HALF_FLOAT });
        this.prepass.renderList = meshes;

        // 4. A generator makes its light cast Babylon's own shadows, so this one has a light that lights nothing.
        // Under contact hardening it keeps depth in a colour target too, and clamps no caster.
        const mapLight = new DirectionalLight('sun of the shadow map', sun.direction, this.scene);
        mapLight.includeOnlyWithLayerMask = layerOfNoMesh;
        this.cascades = new CascadedShadowGenerator(mapSize, mapLight, true);
        this.cascades.useContactHardeningShadow = true;
        this.cascades.bias = 0;
        for (const mesh of meshes) this.cascades.addShadowCaster(mesh, false);

        this.scene.onBeforeRenderObservable.add(() => this.prepare());
        this.scene.onBeforeDrawPhaseObservable.add(() => this.drawMask());
    }

    get enabled(): boolean {
        return this.cascades.getLight().shadowEnabled;
    }

    set enabled(on: boolean) {
        this.cascades.getLight().shadowEnabled = on;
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
            const shadowMap = this.cascades.getShadowMap();
            this.passes?.dispose();
            this.passes = new Passes(this.scene, this.exported, [width, height], this.constants, {  // 6.
                cameraDepth: this.prepass.depthStencilTexture,
                faceNormals: this.prepass.getInternalTexture(),
                shadowMap: shadowMap?.getInternalTexture() ?? null,
                shadowCompare: shadowMap?.depthStencilTexture ?? null,
            });
        }
        this.cascades.getLight().direction = this.sun.direction;
        const others = this.scene.customRenderTargets.filter(target => target !== this.prepass);
        this.scene.customRenderTargets = this.enabled ? [...others, this.prepass] : others;
    }

    private drawMask(): void {
        if (!this.enabled || !this.passes?.isReady()) return;
        const { cascades, scene } = this;
        const { minimum, maximum } = cascades.shadowCastersBoundingInfo;
        const matrices = Array.from({ length: cascades.numCascades }, (_, i) => cascades.getCascadeTransformMatrix(i));
        this.engine.updateUniformBuffer(this.constants, this.exported.constants.fill({  // 5.
            view: [...scene.getViewMatrix().asArray()],
            projection: [...scene.getProjectionMatrix().asArray()],
            cascades: matrices.flatMap(matrix => [...matrix?.asArray() ?? []]),
            cascadeCount: cascades.numCascades,
            cascadeSize: cascades.mapSize,
            towardLight: this.sun.direction.negate().asArray(),
            lightDiameterDegrees: this.sunDegrees,
            up: [0, 1, 0],
            layerTops: maximum.y,  // 3.
            maxBlockerDistance: maximum.subtract(minimum).length(),
            screenWidth: this.passes.screen[0],
            screenHeight: this.passes.screen[1],
        }));
        this.passes.run();  // 7.
    }
}
