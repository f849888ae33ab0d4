// The atrium in Babylon, with a sun and a sky to light it.
import {
    AppendSceneAsync, Color3, Color4, Constants, CubeMapToSphericalPolynomialTools, DirectionalLight,
    ImageProcessingConfiguration, PBRMaterial, RawCubeTexture, Vector3, type AbstractMesh, type Scene,
} from '@babylonjs/core';
import { GLTFLoaderAnimationStartMode } from '@babylonjs/loaders/glTF';

export interface Atrium {
    sun: DirectionalLight;
    solids: AbstractMesh[];
    glass: AbstractMesh[];
}

// The court as its middle sees it: sky above, sunlit stone around, and paving below.
function surroundingsAt(height: number): Color3 {
    const walls = Color3.Lerp(new Color3(0.42, 0.33, 0.24), new Color3(0.34, 0.26, 0.19), Math.min(2 * height + 1, 1));
    return Color3.Lerp(walls, new Color3(0.3, 0.45, 0.75), Math.min(Math.max(6 * (height - 0.62), 0), 1));
}

function makeSurroundings(scene: Scene): RawCubeTexture {
    const size = 32;
    const heights: ((u: number, v: number) => number)[] = [
        (_, v) => -v, (_, v) => -v, () => 1, () => -1, (_, v) => -v, (_, v) => -v];
    const faces = heights.map(heightAt => Uint8Array.from({ length: 4 * size * size }, (_, index) => {
        const [u, v] = [index >> 2, (index >> 2) / size].map(place => 2 * (Math.floor(place) % size + 0.5) / size - 1);
        return 255 * [...surroundingsAt(heightAt(u, v) / Math.hypot(u, v, 1)).toGammaSpace().asArray(), 1][index & 3];
    }));
    const [format, type] = [Constants.TEXTUREFORMAT_RGBA, Constants.TEXTURETYPE_UNSIGNED_BYTE];
    const texture = new RawCubeTexture(scene, faces, size, format, type, true);
    const [right, left, up, down, front, back] = faces;
    texture.sphericalPolynomial = CubeMapToSphericalPolynomialTools.ConvertCubeMapToSphericalPolynomial(
        { right, left, up, down, front, back, size, format, type, gammaSpace: true });
    return texture;
}

function stain(material: PBRMaterial): void {
    material.unlit = true;
    material.alpha = 0.55;
    material.transparencyMode = PBRMaterial.MATERIAL_ALPHABLEND;
}

export async function loadAtrium(scene: Scene): Promise<Atrium> {
    scene.useRightHandedSystem = true;
    // Neither side's shadows let light through things, and the night's lamps stay dark.
    const unused = ['KHR_lights_punctual', 'KHR_materials_transmission', 'KHR_materials_diffuse_transmission'];
    await AppendSceneAsync('atrium/atrium.gltf', scene, { pluginOptions: { gltf: {
        animationStartMode: GLTFLoaderAnimationStartMode.NONE,
        extensionOptions: Object.fromEntries(unused.map(name => [name, { enabled: false }])),
    } } });

    const sun = new DirectionalLight('sun', new Vector3(0, -1, 0), scene);
    sun.diffuse = new Color3(1, 0.93, 0.8);
    sun.intensity = 5;
    scene.environmentTexture = makeSurroundings(scene);
    scene.environmentIntensity = 0.85;
    scene.clearColor = new Color4(0.5, 0.68, 0.9, 1);
    scene.imageProcessingConfiguration.toneMappingEnabled = true;
    scene.imageProcessingConfiguration.toneMappingType = ImageProcessingConfiguration.TONEMAPPING_KHR_PBR_NEUTRAL;

    const meshes = scene.meshes.filter(mesh => mesh.material);
    const glass = meshes.filter(mesh => ['rose_window', 'fanlight'].includes(mesh.material?.name ?? ''));
    for (const mesh of glass) stain(mesh.material as PBRMaterial);
    return { sun, glass, solids: meshes.filter(mesh => !glass.includes(mesh)) };
}
