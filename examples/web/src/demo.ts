// One scene with both kinds of shadow, and a divider between them.
import { Scene, UniversalCamera, Vector3, WebGPUEngine, type CascadedShadowGenerator } from '@babylonjs/core';

import { loadAtrium, type Atrium } from './atrium';
import { makePcss, setPcss, tunedFor, type PcssSettings } from './babylon-pcss';
import { loadExport, type Export } from './penumbra/export';
import { MaskPlugin } from './penumbra/mask-plugin';
import { PenumbraShadows } from './penumbra/shadows';

/** As in Penumbra's .views.json. */
export interface View {
    'eye': number[];
    'target': number[];
    'sun-dir': number[];
    'fov'?: number;
}

const mapSize = 2048;

/** A sentence for the visitor if this browser cannot run the page, and otherwise nothing. */
export async function whatIsMissing(): Promise<string> {
    if (!window.isSecureContext) return 'WebGPU works only on a page that is served over HTTPS, or from this computer.';
    const adapter = await navigator.gpu?.requestAdapter();
    if (!adapter) return 'This page needs WebGPU, which this browser does not have, or has turned off.';
    return adapter.features.has('float32-filterable') ? ''
        : 'This page needs a GPU that can sample 32-bit float textures in WebGPU, and this one cannot.';
}

export class Demo {
    readonly ours: PenumbraShadows;
    private readonly theirs: CascadedShadowGenerator;
    private divider = 0.5;

    static async open(canvas: HTMLCanvasElement): Promise<Demo> {
        // The mask has one sample for each pixel, so multisampling is off.
        const engine = new WebGPUEngine(canvas, {
            antialias: false, stencil: false, deviceDescriptor: { requiredFeatures: ['float32-filterable'] } });
        await engine.initAsync();
        const scene = new Scene(engine);
        const [atrium, exported] = await Promise.all([loadAtrium(scene), loadExport('shadows')]);
        return new Demo(scene, new UniversalCamera('camera', Vector3.Zero(), scene), atrium, exported);
    }

    private constructor(readonly scene: Scene, readonly camera: UniversalCamera, readonly atrium: Atrium,
                        exported: Export) {
        camera.minZ = 0.1;
        camera.maxZ = 80;
        this.theirs = makePcss(atrium.sun, atrium.solids, mapSize);
        this.ours = new PenumbraShadows(exported, atrium.sun, atrium.solids, mapSize);
        this.ours.map.cascades.shadowMaxZ = 36;
        this.ours.map.cascades.lambda = 0.7;
        const firstColumn = (): number => this.ours.enabled ? this.divider * scene.getEngine().getRenderWidth() : 1e9;
        for (const material of new Set(atrium.solids.map(mesh => mesh.material))) {
            if (material) new MaskPlugin(material, this.ours, firstColumn);
        }
    }

    /** Babylon has this fraction of the screen, from the left. A side that has none of it costs nothing. */
    divideAt(fraction: number): void {
        this.divider = fraction;
        this.atrium.sun.shadowEnabled = fraction > 0;
        this.ours.enabled = fraction < 1;
    }

    sizeSun(degrees: number, pcss: PcssSettings = tunedFor(degrees)): void {
        this.ours.sunDegrees = degrees;
        setPcss(this.theirs, degrees, pcss);
    }

    aimSun(toward: number[]): void {
        this.atrium.sun.direction = Vector3.FromArray(toward).normalize().negate();
    }

    show(view: View): void {
        this.camera.position = Vector3.FromArray(view.eye);
        this.camera.setTarget(Vector3.FromArray(view.target));
        this.camera.fov = (view.fov ?? 60) * Math.PI / 180;
        this.aimSun(view['sun-dir']);
    }
}
