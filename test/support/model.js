/** A small model for a test's program to hand around. */
export const MODEL = `enum Light { Red, Green }
interface Lamp { light: Light; id: number }
const flip = (light: Light): Light => (light === Light.Red ? Light.Green : Light.Red);
const lamp: Lamp = { light: Light.Red, id: 1 };
`;
