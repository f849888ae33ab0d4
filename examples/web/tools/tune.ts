// Searches for the settings that give Babylon's PCSS its least error, on other views than those that are scored.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import type { Page } from 'puppeteer-core';

import type { PcssSettings } from '../src/babylon-pcss';
import type { Job } from '../src/measure';
import { Penumbra, flagsOf, mean, scratch, suns, visibilityOf, withMeasuringPage } from './measuring';

const [program, site, settingsFile] = process.argv.slice(2);
const penumbra = new Penumbra(program);
const views = penumbra.views('eye-5..7');

const scaled = (factor: number) => (value: number): number[] => [value * factor, value / factor];
const shifted = (step: number) => (value: number): number[] =>
    [value - step, value + step].map(each => Math.min(Math.max(each, 0), 1));

const neighbours: Record<keyof PcssSettings, (value: number) => number[]> = {
    sizePerDegree: scaled(1.3),
    bias: scaled(1.7),
    normalBias: scaled(2),
    lambda: shifted(0.2),
    shadowMaxZ: scaled(1.25),
    penumbraDarkness: shifted(0.5),
    stabilizeCascades: value => [1 - value],
    numCascades: value => [value - 1, value + 1].filter(count => count >= 2 && count <= 4),
};

function referenceOf(job: Job): Buffer {
    const file = join(scratch, 'reference.png');
    penumbra.run('render', ...flagsOf(job), '--technique', 'reference', '--show', 'shadow', '--out', file);
    return PNG.sync.read(readFileSync(file)).data;
}

function rootMeanSquare(greys: Buffer, rgba: Buffer): number {
    return Math.sqrt(greys.reduce((sum, grey, pixel) => sum + (grey - rgba[4 * pixel]) ** 2, 0) / greys.length) / 255;
}

/** Coordinate descent, until no step of any setting helps. */
async function tune(page: Page, sunDegrees: number, start: PcssSettings): Promise<PcssSettings> {
    const jobs = views.map((view): Job => ({ view, sunDegrees, side: 'babylon', size: [480, 270] }));
    const references = jobs.map(referenceOf);
    const tried = new Map<string, number>();
    const errorWith = async (pcss: PcssSettings): Promise<number> => {
        const key = JSON.stringify(pcss);
        const errors = [];
        for (const [index, job] of tried.has(key) ? [] : jobs.entries()) {
            errors.push(rootMeanSquare(await visibilityOf(page, { ...job, pcss }), references[index]));
        }
        const error = tried.get(key) ?? mean(errors);
        tried.set(key, error);
        return error;
    };
    let [best, before] = [start, undefined as PcssSettings | undefined];
    while (best !== before) {
        before = best;
        for (const name of Object.keys(neighbours) as (keyof PcssSettings)[]) {
            for (let centre; centre !== best;) {
                centre = best;
                for (const value of neighbours[name](centre[name])) {
                    const candidate = { ...centre, [name]: Number(value.toPrecision(2)) };
                    if (await errorWith(candidate) < 0.998 * await errorWith(best)) best = candidate;
                }
            }
        }
        console.log(`${sunDegrees}°: ${(await errorWith(best)).toFixed(4)} with ${JSON.stringify(best)}`);
    }
    return best;
}

await withMeasuringPage(site, 'visibility', async page => {
    const tuned: Record<string, PcssSettings> = JSON.parse(readFileSync(settingsFile, 'utf8'));
    for (const sun of suns) {
        tuned[sun] = await tune(page, sun, tuned[sun]);
        writeFileSync(settingsFile, JSON.stringify(tuned, null, 2) + '\n');
    }
});
