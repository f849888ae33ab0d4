// Scores both sides of the page against ray tracing, times them, and fails if ours misses its limits.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import type { Page } from 'puppeteer-core';

import type { Job, Side } from '../src/measure';
import { withPage } from './browser';
import { Penumbra, flagsOf, mean, suns, visibilityOf, withMeasuringPage } from './measuring';

interface Errors {
    rmse: number;
    rmse_all: number;
}

const [program, site, masks] = process.argv.slice(2);
const penumbra = new Penumbra(program);
const views = penumbra.views('eye-1..4');
const { technique } = JSON.parse(readFileSync(join(site, 'shadows/passes.json'), 'utf8'));

const mostOfNative = 1.15;
const mostOfBabylon = 0.5;
const size: Job['size'] = [1280, 720];
const rounds = 3;

function expect(holds: boolean, promise: string): void {
    if (holds) return;
    console.error(`penumbra: FAILED: ${promise}`);
    process.exitCode = 1;
}

/** The ratio of the means, and then the worst view's. */
function compared(ours: number[], theirs: number[]): string {
    const worst = Math.max(...ours.map((value, view) => value / theirs[view]));
    return `${(mean(ours) / mean(theirs)).toFixed(2)} (${worst.toFixed(2)})`;
}

async function errorsInPage(page: Page, job: Job, name: string): Promise<Errors> {
    const [width, height] = job.size;
    const picture = Object.assign(new PNG(), { width, height, data: await visibilityOf(page, job) });
    const file = join(masks, `${name}.png`);
    writeFileSync(file, PNG.sync.write(picture, { colorType: 0, inputColorType: 0, inputHasAlpha: false }));
    return penumbra.json<Errors>('score', ...flagsOf(job), '--mask', file, '--out', join(masks, `${name}-error.png`));
}

function errorsInPenumbra(job: Omit<Job, 'side'>): Errors {
    return penumbra.json<{ cases: Errors[] }>(
        'bench', ...flagsOf(job), '--case', technique, '--cascade-splits', 'auto', '--frames', '1', '--error').cases[0];
}

async function score(page: Page): Promise<void> {
    console.log(`Renderer: ${await page.evaluate(() => window.calls.renderer())}\n`);
    console.log(`| Sun | Figure | Babylon's PCSS | \`${technique}\` in Babylon | ÷ Babylon's | ÷ Penumbra's own |`);
    console.log('|---|---|---|---|---|---|');
    for (const sunDegrees of suns) {
        const jobs = views.map(view => ({ view, sunDegrees, size }));
        const found = { babylon: [] as Errors[], penumbra: [] as Errors[], native: jobs.map(errorsInPenumbra) };
        for (const side of ['babylon', 'penumbra'] as const) {
            for (const [index, job] of jobs.entries()) {
                found[side].push(await errorsInPage(page, { ...job, side }, `${side}-${sunDegrees}-${index + 1}`));
            }
        }
        for (const figure of ['rmse', 'rmse_all'] as const) {
            const [theirs, ours, native] = Object.values(found).map(errors => errors.map(each => each[figure]));
            console.log(`| ${sunDegrees}° | \`${figure}\` | ${mean(theirs).toFixed(4)} | ${mean(ours).toFixed(4)} | ` +
                        `${compared(ours, theirs)} | ${compared(ours, native)} |`);
            const what = `${figure} at ${sunDegrees}° is at most`;
            expect(mean(ours) <= mostOfBabylon * mean(theirs), `${what} ${mostOfBabylon} of Babylon's`);
            expect(mean(ours) <= mostOfNative * mean(native), `${what} ${mostOfNative} of Penumbra's own`);
        }
    }
}

// The sides take turns, so that a slow spell of the machine falls on both.
async function race(page: Page): Promise<void> {
    const sides: Side[] = ['neither', 'babylon', 'penumbra'];
    const times = sides.map(() => views.map(() => Infinity));
    for (let round = 0; round < rounds; ++round) {
        for (const [row, side] of sides.entries()) {
            for (const [column, view] of views.entries()) {
                const job: Job = { view, side, sunDegrees: 2, size };
                const time = await page.evaluate(sent => window.calls.time(sent), job);
                times[row][column] = Math.min(times[row][column], time);
            }
        }
    }
    const costs = times.map(row => row.map((time, view) => time - times[0][view]));
    console.log(`\n| At 2° | Babylon's PCSS, ms | \`${technique}\` in Babylon, ms | ÷ Babylon's |\n|---|---|---|---|`);
    const rows = { 'Whole frame': times, 'Less a frame with no shadows': costs };
    for (const [name, [, theirs, ours]] of Object.entries(rows)) {
        console.log(`| ${name} | ${mean(theirs).toFixed(1)} | ${mean(ours).toFixed(1)} | ${compared(ours, theirs)} |`);
    }
}

async function checkMessage(page: Page): Promise<void> {
    await page.waitForFunction('!document.getElementById("message").textContent.startsWith("Loading")');
    const message = await page.$eval('#message', element => element.checkVisibility() ? element.textContent : '');
    expect(message.includes('needs WebGPU'), `a browser with no WebGPU is told so, and not "${message}"`);
}

mkdirSync(masks, { recursive: true });
await withPage(site, '', checkMessage, false);
await withMeasuringPage(site, 'visibility', score);
await withMeasuringPage(site, 'lit', race);
