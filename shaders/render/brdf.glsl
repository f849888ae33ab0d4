// glTF's metal and roughness model, under a light that has a size. Light is in units in which a white, matte
// surface that faces it has a radiance of 1.

struct Finish {
    vec3 color;
    float roughness;
    float metalness;
    float specular;
};

// The fractions of the light that a surface scatters and mirrors.
struct Reflectance {
    vec3 diffuse;
    vec3 mirrored;
};

// A light as a point sees it. Lengths are in distances to its centre.
struct LightShape {
    vec3 centre;
    float radius;   // of a disc
    vec2 halfSize;  // or of a rectangle, which has the two axes below
    vec3 right;
    vec3 up;
};

LightShape discAt(vec3 direction, float radius) {
    return LightShape(direction, radius, vec2(0.0), vec3(0.0), vec3(0.0));
}

float schlickWeight(float cosine) {
    float rest = 1.0 - clamp(cosine, 0.0, 1.0);
    return rest * rest * rest * rest * rest;
}

// What is not mirrored goes on to the paint, so a white surface loses nothing.
Reflectance reflectanceOf(Finish finish, float grazing) {
    float coat = finish.specular * mix(0.04, 1.0, grazing);
    return Reflectance(finish.color * (1.0 - finish.metalness) * (1.0 - coat),
                       mix(vec3(coat), mix(finish.color, vec3(1.0), grazing), finish.metalness));
}

// Under light from all round. The facets of a rough surface are not all grazed at once.
Reflectance ambientReflectanceOf(Finish finish, vec3 normal, vec3 towardEye) {
    float smoothness = 1.0 - finish.roughness;
    return reflectanceOf(finish, schlickWeight(dot(normal, towardEye)) * smoothness * smoothness);
}

// GGX with Heitz's height-correlated masking, times pi and N.L.
float specularLobe(float alpha, vec3 normal, vec3 towardEye, vec3 towardLight) {
    vec3 halfway = normalize(towardEye + towardLight + 1e-6 * normal);
    vec3 tilt = cross(normal, halfway);  // unlike 1 - cos^2, it is precise on a mirror
    float peak = alpha / (dot(tilt, tilt) + alpha * alpha * (1.0 - dot(tilt, tilt)));
    vec2 cosines = max(vec2(dot(normal, towardLight), dot(normal, towardEye)), vec2(0.0, 0.02));
    vec2 masking = sqrt(mix(cosines * cosines, vec2(1.0), alpha * alpha));
    return peak * peak * 0.5 * cosines.x / dot(cosines.yx, masking);
}

// The lobe takes the point of the light that is nearest the mirror's direction (Karis, 2013). That widens it,
// so it is scaled back to the energy that it had. A rough surface blurs the light's outline away, and so sees less of
// its size.
float highlight(float alpha, vec3 normal, vec3 towardEye, LightShape light) {
    vec3 mirror = reflect(-towardEye, normal);
    // From angles of the light to angles of the halfway vector, in widths of the lobe.
    float toLobe = 0.5 / alpha * inversesqrt(max(0.5 * length(towardEye + light.centre), 0.02));
    vec3 nearest = light.centre;
    float energy;
    if (light.halfSize == vec2(0.0)) {
        float radius = toLobe * light.radius;
        float kept = radius / (radius + 1.0);
        vec3 offset = mirror / max(dot(mirror, light.centre), 1e-3) - light.centre;
        nearest += offset * min(kept * light.radius / max(length(offset), 1e-9), 1.0);
        energy = 1.0 + kept * radius * (1.5708 + kept * radius);
    } else {
        vec2 sides = toLobe * light.halfSize * vec2(length(cross(light.right, light.centre)), length(cross(light.up, light.centre)));
        vec2 kept = sides / (sides + 1.0);
        vec3 facing = cross(light.right, light.up);
        facing = faceforward(facing, -light.centre, facing);
        vec3 offset = mirror * dot(light.centre, facing) / max(dot(mirror, facing), 1e-3) - light.centre;
        vec2 onLight = clamp(vec2(dot(offset, light.right), dot(offset, light.up)), -kept * light.halfSize, kept * light.halfSize);
        nearest += onLight.x * light.right + onLight.y * light.up;
        sides *= kept;
        energy = 1.0 + sides.x + sides.y + 1.2732 * sides.x * sides.y;
    }
    return specularLobe(alpha, normal, towardEye, normalize(nearest)) / energy;
}

// `towardLight` is the mean direction of its light.
vec3 reflectedLight(Finish finish, vec3 normal, vec3 towardEye, vec3 towardLight, LightShape light) {
    const float leastAlpha = 0.002;
    Reflectance reflectance = reflectanceOf(finish, schlickWeight(0.5 * length(towardEye + towardLight)));
    return reflectance.diffuse * max(dot(normal, towardLight), 0.0) +
           reflectance.mirrored * highlight(max(finish.roughness * finish.roughness, leastAlpha), normal, towardEye, light);
}
