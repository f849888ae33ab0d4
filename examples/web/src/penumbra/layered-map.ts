// (3, 4) The shadow map. One of Babylon's generators fits the cascades. A second has a slice for each of those in each
// layer, and draws it between the scene's last two clip planes.
import {
    CascadedShadowGenerator, DirectionalLight, Plane,
    type AbstractMesh, type Matrix, type RenderTargetTexture, type Scene,
} from '@babylonjs/core';

const layerOfNoMesh = 0x10000000;
// Where each layer begins, as a fraction of the casters' height, and how much of the next one it runs on through.
const topFractions = [1, 1 / 2, 1 / 4, 1 / 10];
const overlap = 0.15;
const endless = 1e6;

// A generator makes its light cast Babylon's own shadows, so each of ours has a light that lights nothing.
function idleLight(sun: DirectionalLight): DirectionalLight {
    const light = new DirectionalLight('sun of the shadow map', sun.direction, sun.getScene());
    light.includeOnlyWithLayerMask = layerOfNoMesh;
    return light;
}

function targetOf(generator: CascadedShadowGenerator): RenderTargetTexture {
    const target = generator.getShadowMap();
    if (!target) throw new Error('Babylon could not make a shadow map');
    return target;
}

export class LayeredMap extends CascadedShadowGenerator {
    /** Its lambda and shadowMaxZ are yours to set. It draws nothing, so its own map is small. */
    readonly cascades: CascadedShadowGenerator;

    constructor(private readonly sun: DirectionalLight, meshes: AbstractMesh[], mapSize: number,
                private readonly layers: number) {
        const cascades = new CascadedShadowGenerator(mapSize / 8, idleLight(sun));
        super(mapSize, idleLight(sun), true);
        this.cascades = cascades;
        const usualLimit = CascadedShadowGenerator.MAX_CASCADES_COUNT;
        CascadedShadowGenerator.MAX_CASCADES_COUNT = layers * cascades.numCascades;
        this.numCascades = layers * cascades.numCascades;
        CascadedShadowGenerator.MAX_CASCADES_COUNT = usualLimit;
        this.bias = 0;
        for (const generator of [cascades, this]) {
            // Under contact hardening, a generator keeps depth in a colour target too, and clamps no caster.
            generator.useContactHardeningShadow = true;
            for (const mesh of meshes) generator.addShadowCaster(mesh, false);
        }
        targetOf(cascades).getCustomRenderList = () => [];
        if (layers > 1) this.drawInLayers(sun.getScene(), meshes);
    }

    get layerTops(): number[] {
        const { minimum, maximum } = this.shadowCastersBoundingInfo;
        return topFractions.map(fraction => minimum.y + fraction * (maximum.y - minimum.y));
    }

    /** Call it before each frame. */
    followSun(enabled: boolean): void {
        for (const generator of [this.cascades, this]) {
            Object.assign(generator.getLight(), { direction: this.sun.direction, shadowEnabled: enabled });
        }
    }

    override getCascadeViewMatrix(slice: number): Matrix | null {
        return this.cascades.getCascadeViewMatrix(slice % this.cascades.numCascades);
    }

    override getCascadeProjectionMatrix(slice: number): Matrix | null {
        return this.cascades.getCascadeProjectionMatrix(slice % this.cascades.numCascades);
    }

    override getCascadeTransformMatrix(slice: number): Matrix | null {
        return this.cascades.getCascadeTransformMatrix(slice % this.cascades.numCascades);
    }

    private heightsOf(slice: number): [top: number, bottom: number] {
        const layer = Math.floor(slice / this.cascades.numCascades);
        const [top, next, after] = [...this.layerTops, this.shadowCastersBoundingInfo.minimum.y].slice(layer);
        return [layer === 0 ? endless : top, layer === this.layers - 1 ? -endless : next + overlap * (after - next)];
    }

    private drawInLayers(scene: Scene, meshes: AbstractMesh[]): void {
        const map = targetOf(this);
        map.getCustomRenderList = slice => {
            const [top, bottom] = this.heightsOf(slice);
            return meshes.filter(mesh => {
                const { minimumWorld, maximumWorld } = mesh.getBoundingInfo().boundingBox;
                return minimumWorld.y <= top && maximumWorld.y >= bottom;
            });
        };
        map.onBeforeRenderObservable.add(slice => {
            const [top, bottom] = this.heightsOf(slice);
            [scene.clipPlane5, scene.clipPlane6] = [new Plane(0, 1, 0, -top), new Plane(0, -1, 0, bottom)];
        });
        map.onAfterRenderObservable.add(() => scene.clipPlane5 = scene.clipPlane6 = null);
    }
}
