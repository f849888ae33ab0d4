// The page that visitors open.
import { FxaaPostProcess, SSAO2RenderingPipeline } from '@babylonjs/core';

import { Demo, whatIsMissing, type View } from './demo';

const degree = Math.PI / 180;

function element<Kind extends HTMLElement>(id: string): Kind {
    return document.getElementById(id) as Kind;
}

function slider(id: string): HTMLInputElement {
    return element<HTMLInputElement>(id);
}

function followSunControls(demo: Demo): void {
    const [size, height, bearing] = ['size', 'height', 'bearing'].map(id => {
        element(`${id}-shown`).textContent = `${slider(id).value}°`;
        return slider(id).valueAsNumber;
    });
    const level = Math.cos(height * degree);
    demo.sizeSun(size);
    demo.aimSun([level * Math.sin(bearing * degree), Math.sin(height * degree), level * Math.cos(bearing * degree)]);
}

function goTo(demo: Demo, view: View): void {
    const [x, y, z] = view['sun-dir'];
    slider('height').valueAsNumber = Math.atan2(y, Math.hypot(x, z)) / degree;
    slider('bearing').valueAsNumber = Math.atan2(x, z) / degree;
    demo.show(view);
    followSunControls(demo);
}

async function addViews(demo: Demo): Promise<void> {
    const { views }: { views: (View & { name: string, lamp?: object })[] } =
        await (await fetch('atrium/atrium.views.json')).json();
    for (const view of views.filter(each => !each.lamp)) {
        const button = Object.assign(document.createElement('button'), { textContent: view.name });
        button.addEventListener('click', () => goTo(demo, view));
        element('views').append(button);
    }
    goTo(demo, views[0]);
}

function addDivider(demo: Demo): void {
    const handle = element('divider');
    let fraction = 0.5;
    const moveTo = (wanted: number): void => {
        const snap = 0.02;  // to an edge, where one side has the GPU to itself
        fraction = wanted < snap ? 0 : wanted > 1 - snap ? 1 : wanted;
        document.body.style.setProperty('--divider', `${100 * fraction}%`);
        handle.setAttribute('aria-valuenow', (100 * fraction).toFixed());
        demo.divideAt(fraction);
    };
    handle.addEventListener('pointerdown', event => handle.setPointerCapture(event.pointerId));
    handle.addEventListener('pointermove', event => {
        if (handle.hasPointerCapture(event.pointerId)) moveTo(event.clientX / window.innerWidth);
    });
    handle.addEventListener('keydown', ({ key }) =>
        moveTo(fraction + (key === 'ArrowLeft' ? -0.05 : key === 'ArrowRight' ? 0.05 : 0)));
}

function addFlying({ camera }: Demo): void {
    const codes = (letter: string): number[] => [letter.charCodeAt(0)];
    Object.assign(camera, {
        speed: 0.25, keysUp: codes('W'), keysDown: codes('S'), keysLeft: codes('A'), keysRight: codes('D'),
        keysUpward: codes('E'), keysDownward: codes('Q'),
    });
    camera.attachControl();
}

// Occlusion gives shape to what lies in the shade. It is the same on both sides.
function addFinish({ scene, camera }: Demo): void {
    const occlusion = new SSAO2RenderingPipeline('occlusion', scene, { ssaoRatio: 0.5, blurRatio: 1 }, [camera], true);
    Object.assign(occlusion, { radius: 0.9, totalStrength: 0.9, samples: 16, maxZ: camera.maxZ, epsilon: 0.04 });
    new FxaaPostProcess('anti-aliasing', 1, camera);
}

async function start(): Promise<void> {
    const canvas = element<HTMLCanvasElement>('picture');
    const demo = await Demo.open(canvas);
    const { scene } = demo;
    const engine = scene.getEngine();
    addFinish(demo);
    await addViews(demo);
    addDivider(demo);
    addFlying(demo);
    element('sun').addEventListener('input', () => followSunControls(demo));
    // The keys fly only while the picture has the focus.
    element('panel').addEventListener('pointerup', () => window.setTimeout(() => canvas.focus()));
    window.addEventListener('resize', () => engine.resize());
    window.setInterval(() => element('time').textContent = `${(1000 / engine.getFps()).toFixed(1)} ms a frame`, 500);
    if (!window.matchMedia('(prefers-reduced-motion)').matches) scene.animationGroups[0].play(true);

    await scene.whenReadyAsync(true);
    engine.runRenderLoop(() => scene.render());
    document.body.classList.add('running');
    canvas.focus();
}

try {
    const missing = await whatIsMissing();
    if (missing) element('message').textContent = missing;
    else await start();
} catch (error) {
    element('message').textContent = `The page could not start: ${(error as Error).message}`;
    throw error;
}
