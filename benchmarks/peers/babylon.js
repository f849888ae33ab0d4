// Babylon.js: CascadedShadowGenerator with contact hardening (PCSS), 4 cascades of 2048.
const script = src => new Promise((onload, onerror) =>
    document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror })));

export async function create(canvas) {
    await script('/node_modules/babylonjs/babylon.js');
    await script('/node_modules/babylonjs-loaders/babylonjs.loaders.min.js');
    const B = window.BABYLON, vector = v => B.Vector3.FromArray(v);
    const engine = new B.Engine(canvas, false, { stencil: false, preserveDrawingBuffer: true, audioEngine: false });
    engine.getCaps().parallelShaderCompile = undefined;  // so that no frame skips a mesh
    const scene = new B.Scene(engine);
    scene.useRightHandedSystem = true;
    scene.clearColor = new B.Color4(1, 1, 1, 1);
    scene.setRenderingAutoClearDepthStencil(1, false);
    const camera = new B.TargetCamera('camera', B.Vector3.Zero(), scene);
    Object.assign(camera, { fov: 60 * Math.PI / 180, minZ: .05, maxZ: 60 });
    await B.AppendSceneAsync('/scene.glb', scene, { pluginOptions: { gltf: { useSRGBBuffers: false } } });

    const light = new B.DirectionalLight('sun', new B.Vector3(0, -1, 0), scene);
    const shadows = new B.CascadedShadowGenerator(2048, light, true);  // 32-bit depths for the blocker search
    shadows.numCascades = 4;
    shadows.useContactHardeningShadow = true;

    class Visibility extends B.MaterialPluginBase {
        constructor(material) { super(material, 'Visibility', 200, {}, true, true); }
        getCustomCode(stage) {
            return stage === 'fragment' ? { CUSTOM_FRAGMENT_BEFORE_FRAGCOLOR: 'color = vec4(vec3(shadow), 1.);' } : null;
        }
    }
    function plain(from) {
        const material = new B.StandardMaterial(from.name, scene);
        material.backFaceCulling = false;
        if (from.needAlphaTesting()) Object.assign(material, {
            diffuseTexture: from.albedoTexture, useAlphaFromDiffuseTexture: true, alphaCutOff: .5,
            transparencyMode: B.Material.MATERIAL_ALPHATEST });
        return material;
    }
    for (const mesh of scene.meshes.filter(m => m.material)) {
        const from = mesh.material, prepass = mesh.clone();
        prepass.material = Object.assign(plain(from), { disableColorWrite: true, disableLighting: true });
        mesh.material = plain(from);
        new Visibility(mesh.material);
        Object.assign(mesh, { renderingGroupId: 1, receiveShadows: true });
        shadows.addShadowCaster(mesh, false);
    }
    shadows.freezeShadowCastersBoundingInfo = true;

    const draw = () => { engine.beginFrame(); scene.render(); engine.endFrame(); };
    return {
        version: B.Engine.Version, gl: engine._gl, draw,
        async set(job) {
            engine.setSize(job.width, job.height);
            camera.position = vector(job.eye);
            camera.setTarget(vector(job.target));
            light.direction = vector(job.sun).normalize().negate();
            light.shadowEnabled = job.shadows !== 'off';
            Object.assign(shadows, job.settings);
            shadows.getShadowMap().refreshRate = job.shadows === 'kept' ? 0 : 1;
            await scene.whenReadyAsync(true);
        },
    };
}
