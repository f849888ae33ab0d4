// three.js: SunLight (2 cascades) with PCF or VSM. It has no contact hardening built in: the blur's width is fixed.
import * as THREE from 'three';
import { SunLight } from '/node_modules/three/examples/jsm/lights/SunLight.js';
import { GLTFLoader } from '/node_modules/three/examples/jsm/loaders/GLTFLoader.js';

export async function create(canvas) {
    const renderer = new THREE.WebGLRenderer({ canvas, antialias: false, preserveDrawingBuffer: true });
    renderer.setClearColor(0xffffff);
    renderer.shadowMap.enabled = true;
    const camera = new THREE.PerspectiveCamera(60, 1, .05, 60), sun = new SunLight();
    const { scene: model } = await new GLTFLoader().loadAsync('/scene.glb');
    const scene = new THREE.Scene().add(model, sun);

    for (const mesh of model.getObjectsByProperty('isMesh', true)) {
        const { map, alphaTest } = mesh.material, plain = { side: THREE.DoubleSide, ...alphaTest && { map, alphaTest } };
        const prepass = new THREE.Mesh(mesh.geometry, new THREE.MeshBasicMaterial({ ...plain, colorWrite: false }));
        mesh.add(Object.assign(prepass, { renderOrder: -1 }));
        Object.assign(mesh, { material: new THREE.MeshLambertMaterial(plain), castShadow: true, receiveShadow: true });
        mesh.material.onBeforeCompile = shader => shader.fragmentShader = shader.fragmentShader
            .replace('void main', '#include <shadowmask_pars_fragment>\nvoid main')
            .replace('#include <lights_fragment_begin>', '').replace('#include <lights_fragment_end>', '')
            .replace('#include <dithering_fragment>', 'gl_FragColor = vec4(vec3(getShadowMask()), 1.);');
    }

    return {
        version: `r${THREE.REVISION}`, gl: renderer.getContext(),
        draw: () => renderer.render(scene, camera),
        set(job) {
            const { type, mapSize, far, negativeBias, ...rest } = job.settings;
            renderer.setSize(job.width, job.height, false);
            camera.aspect = job.width / job.height;
            camera.updateProjectionMatrix();
            camera.position.set(...job.eye);
            camera.lookAt(...job.target);
            sun.position.set(...job.sun);
            sun.castShadow = job.shadows !== 'off';
            renderer.shadowMap.type = THREE[type];
            sun.shadow.mapSize.setScalar(mapSize);
            sun.shadow.camera.far = far;
            Object.assign(sun.shadow, rest, { bias: -negativeBias, autoUpdate: job.shadows === 'on', needsUpdate: true });
        },
    };
}
