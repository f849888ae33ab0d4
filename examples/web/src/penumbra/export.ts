import { Constants } from './constants';
import type { Pass, Plan } from './plan';

/** A folder that scripts/wgsl.sh wrote. */
export interface Export {
    plan: Plan;
    /** In order, with the faster passes in place of the last. */
    passes: { pass: Pass, code: string }[];
    constants: Constants;
}

export async function loadExport(folder: string): Promise<Export> {
    const get = async (file: string): Promise<Response> => {
        const response = await fetch(`${folder}/${file}`);
        if (!response.ok) throw new Error(`${folder}/${file} could not be loaded: ${response.statusText}`);
        return response;
    };
    const plan: Plan = await (await get('passes.json')).json();
    const chosen = plan.passes.flatMap(pass => pass.preferred ?? [pass]);
    return {
        plan,
        passes: await Promise.all(chosen.map(async pass => ({ pass, code: await (await get(pass.file)).text() }))),
        constants: new Constants(await WebAssembly.compile(await (await get('penumbra_constants.wasm')).arrayBuffer())),
    };
}
