export interface Town {
  name: string;
  state: string;
  postalCode: string;
  latitude: number;
  longitude: number;
}

export interface Shelter {
  name: string;
  town: Town;
  latitude: number;
  longitude: number;
}

export const COUNTRY = 'ES';

const TOWN_ROWS: readonly (readonly [string, string, number, number])[] = [
  ['Orihuela', '03300', 38.085, -0.944],
  ['Torrevieja', '03181', 37.979, -0.682],
  ['Murcia', '30001', 37.987, -1.13],
  ['Elche', '03201', 38.262, -0.701],
  ['Almoradí', '03160', 38.109, -0.792],
  ['Los Alcázares', '30710', 37.744, -0.85],
  ['Callosa de Segura', '03360', 38.125, -0.878],
  ['Cartagena', '30201', 37.605, -0.986],
  ['Rojales', '03170', 38.088, -0.725],
  ['San Javier', '30730', 37.806, -0.837],
  ['Guardamar del Segura', '03140', 38.09, -0.656],
  ['Santomera', '30140', 38.061, -1.049],
  ['Molina de Segura', '30500', 38.055, -1.208],
  ['Pilar de la Horadada', '03190', 37.866, -0.793],
  ['Torre-Pacheco', '30700', 37.743, -0.954],
  ['Santa Pola', '03130', 38.192, -0.566],
  ['Beniel', '30130', 38.046, -1.002],
  ['Albatera', '03340', 38.179, -0.871],
  ['Crevillente', '03330', 38.25, -0.81],
  ['San Pedro del Pinatar', '30740', 37.836, -0.791],
  ['Alcantarilla', '30820', 37.969, -1.217],
  ['Alicante', '03001', 38.345, -0.481],
  ['Archena', '30600', 38.116, -1.3],
  ['Aspe', '03680', 38.345, -0.767],
];

/** Real towns of the lower Segura in south-east Spain, the worst hit by the invented flood first. Positions: GeoNames. */
export const TOWNS: readonly Town[] = TOWN_ROWS.map(([name, postalCode, latitude, longitude]) => ({
  name,
  state: postalCode.startsWith('03') ? 'Alicante' : 'Murcia',
  postalCode,
  latitude,
  longitude,
}));

const SHELTER_KINDS = ['Sports hall', 'School', 'Town hall', 'Field hospital'];

/** Invented shelters, one at the edge of each of the first towns. */
export const SHELTERS: readonly Shelter[] = TOWNS.slice(0, 12).map((town, index) => ({
  name: `${SHELTER_KINDS[index % SHELTER_KINDS.length]}, ${town.name}`,
  town,
  latitude: town.latitude + 0.006,
  longitude: town.longitude - 0.008,
}));

export const NEIGHBOURHOODS: readonly string[] = [
  'Centro',
  'San Roque',
  'La Estación',
  'El Carmen',
  'San Antón',
  'Las Huertas',
  'El Molino',
  'La Ermita',
  'Los Pinos',
  'El Puente',
  'Santa Cruz',
  'La Acequia',
];

export const STREET_KINDS: readonly string[] = ['Calle', 'Calle', 'Calle', 'Avenida', 'Camino', 'Plaza'];
