// PlayCanvas: a directional light with SHADOW_PCSS_32F, 4 cascades of 2048 in one atlas.
import * as pc from '/node_modules/playcanvas/build/playcanvas.mjs';

export async function create(canvas) {
    const app = new pc.Application(canvas, {
        graphicsDeviceOptions: { antialias: false, stencil: false, preserveDrawingBuffer: true } });
    const device = app.graphicsDevice;
    const asset = await new Promise((done, fail) =>
        app.assets.loadFromUrl('/scene.glb', 'container', (error, asset) => error ? fail(Error(error)) : done(asset)));
    const add = (kind, options) => {
        const entity = new pc.Entity();
        entity.addComponent(kind, options);
        app.root.addChild(entity);
        return entity;
    };
    const first = new pc.Layer({ name: 'prepass' });
    app.scene.layers.insertOpaque(first, 0);
    const camera = add('camera', {
        fov: 60, nearClip: .05, farClip: 60, clearColor: pc.Color.WHITE, layers: [first.id, pc.LAYERID_WORLD] });
    const sun = add('light', {
        type: 'directional', castShadows: true, shadowType: pc.SHADOW_PCSS_32F, numCascades: 4, shadowResolution: 4096 });

    function instantiate(options, looks) {
        const root = asset.resource.instantiateRenderEntity(options);
        app.root.addChild(root);
        for (const mesh of root.findComponents('render').flatMap(r => r.meshInstances)) {
            const from = mesh.material;
            mesh.material = Object.assign(new pc.StandardMaterial(), { cull: pc.CULLFACE_NONE, useSkybox: false }, looks,
                from.alphaTest > 0 ? { opacityMap: from.opacityMap, opacityMapChannel: 'a', alphaTest: .5 } : {});
            mesh.material.update();
        }
    }
    instantiate({ castShadows: false, receiveShadows: false, layers: [first.id] },
                { useLighting: false, redWrite: false, greenWrite: false, blueWrite: false, alphaWrite: false });
    instantiate({ castShadows: true, receiveShadows: true }, { shadowCatcher: true });

    return {
        version: pc.version, gl: device.gl,
        draw: () => app.render(),
        set(job) {
            app.setCanvasResolution(pc.RESOLUTION_FIXED, job.width, job.height);
            device.setResolution(job.width, job.height);
            camera.setPosition(...job.eye);
            camera.lookAt(...job.target);
            sun.setRotation(new pc.Quat().setFromDirections(pc.Vec3.UP, new pc.Vec3(job.sun).normalize()));  // shines down its Y
            Object.assign(sun.light, job.settings, { castShadows: job.shadows !== 'off',
                shadowUpdateMode: job.shadows === 'kept' ? pc.SHADOWUPDATE_THISFRAME : pc.SHADOWUPDATE_REALTIME });
        },
    };
}
