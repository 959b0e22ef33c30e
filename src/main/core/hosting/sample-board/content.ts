import bicycle from './pictures/bicycle.svg?raw';
import camp from './pictures/camp.svg?raw';
import cassette from './pictures/cassette.svg?raw';
import cat from './pictures/cat.svg?raw';
import clover from './pictures/clover.svg?raw';
import lighthouse from './pictures/lighthouse.svg?raw';
import moon from './pictures/moon.svg?raw';
import plants from './pictures/plants.svg?raw';
import ramen from './pictures/ramen.svg?raw';
import sailboat from './pictures/sailboat.svg?raw';
import saturn from './pictures/saturn.svg?raw';
import teapot from './pictures/teapot.svg?raw';

export interface SamplePost {
  /** In a reply, `>>{0}` quotes the opening post and `>>{n}` the thread's n-th reply. */
  text: string;
  /** The picture is drawn as SVG, and posted as a JPEG of this name. */
  picture?: { name: string; svg: string };
  spoiler?: boolean;
}

export interface SampleThread extends SamplePost {
  subject: string;
  pinned?: boolean;
  replies: SamplePost[];
}

export const SAMPLE_BOARD: { title: string; description: string; threads: SampleThread[] } = {
  title: 'Hobbies & Pastimes',
  description: 'A sample board, hosted on this computer. Post whatever you like.',
  threads: [
    {
      subject: 'Welcome to your sample board',
      pinned: true,
      text: [
        'This is a sample board, hosted on your own computer. The posts came with Fiveleaf, but the board is real.',
        '',
        'Things to try:',
        '>open a thread and click a picture to expand it',
        ">click a post's number to quote it in a reply",
        '>start a thread, and drop or paste a picture into it',
        '>sort the catalog, or type to filter it',
        '',
        'When you feel at home, create a board of your own.',
      ].join('\n'),
      picture: { name: 'five-leaves.jpg', svg: clover },
      replies: [
        { text: '>>{0}\nA quote looks like that. Hover over it to see the post it points at, or click to expand it.' },
        {
          text: '>>{1}\n>begin a line with an arrow\n>it turns green\nFor spoilers, code and math, see Markup in the sidebar.',
        },
      ],
    },
    {
      subject: 'Drawing thread',
      text: 'One picture a day for a month, flat shapes only. This is day 19, and the first one I would hang on a wall. Post what you are working on.',
      picture: { name: 'day-19.jpg', svg: lighthouse },
      replies: [
        { text: '>>{0}\nThat sky is lovely. How do you pick your colours?' },
        { text: '>>{1}\nDarkest and lightest first, then everything else has to fit between them. No pure black.' },
        {
          text: '>>{0}\nDrew you a boat, so the lighthouse has something to do.',
          picture: { name: 'fair-wind.jpg', svg: sailboat },
        },
        { text: '>>{3}\n>broad daylight\nIt can have the afternoon off, then. Good waves.' },
      ],
    },
    {
      subject: 'Windowsill general',
      text: 'A full year and all three are alive. But the big one keeps losing leaves overnight. No spots, no webs, just gone. What sort of pest does that?',
      picture: { name: 'the-survivors.jpg', svg: plants },
      replies: [
        { text: '>>{0}\nSlugs can ride in with new soil. Go and look with a torch after dark.' },
        {
          text: '>>{1}\nWent and looked. Found the pest.',
          picture: { name: 'the-pest.jpg', svg: cat },
          spoiler: true,
        },
        { text: '>>{2}\nLargest slug I have ever seen.' },
        {
          text: '>>{2}\nDo move them out of reach, plenty of houseplants are bad for cats. Grow a decoy pot of oat grass.',
        },
      ],
    },
    {
      subject: 'Ramen from scratch',
      text: '>simmer broth for eleven hours\n>knead noodles by hand\n>marinate eggs overnight\n>eat it in six minutes\nDoing it all again on Sunday.',
      picture: { name: 'eleven-hours.jpg', svg: ramen },
      replies: [
        { text: '>>{0}\nHow do you get the yolks like that? Mine are either soup or chalk.' },
        { text: '>>{1}\nFridge to boiling water, six and a half minutes, then straight into ice. Trust the timer.' },
        {
          text: 'My contribution to slow cooking: three whole minutes.',
          picture: { name: 'second-steep.jpg', svg: teapot },
        },
      ],
    },
    {
      subject: 'Saw the rings last night',
      text: 'Second-hand telescope, city balcony, low expectations. Then there it was, tiny and perfectly sharp, like a sticker on the lens. Picture is how it felt, not how it looked.',
      picture: { name: 'saturn.jpg', svg: saturn },
      replies: [
        { text: '>>{0}\nNobody forgets their first Saturn. If there was a dot close by, that was probably Titan.' },
        {
          text: 'Try the Moon next. Full is pretty, but at half the shadows make every crater stand up.',
          picture: { name: 'back-garden.jpg', svg: moon },
        },
        { text: '>>{1}\n>>{2}\nThere was a dot! And now the forecast says cloud for nine days.' },
        {
          text: [
            '>>{3}',
            'Cloudy night homework: weigh Saturn with that dot. Time one orbit, [math]T[/math], measure its radius, [math]a[/math], and',
            '[eqn]M = \\frac{4\\pi^2 a^3}{G T^2}[/eqn]',
          ].join('\n'),
        },
        {
          text: [
            '>>{4}',
            '[code]',
            'from math import pi',
            '',
            'def mass(metres, days):',
            '    seconds = days * 86400',
            '    return 4 * pi**2 * metres**3 / (6.674e-11 * seconds**2)',
            '',
            'print(mass(1.222e9, 15.945) / 5.972e24)  # Titan, in Earths',
            '[/code]',
            'No peeking until you have tried it: [spoiler]about 95[/spoiler]',
          ].join('\n'),
        },
      ],
    },
    {
      subject: 'Shed find, finally finished',
      text: 'Thirty years under a tarpaulin. New cables, tyres and chain, and more polishing than I care to admit. The basket stays.',
      picture: { name: 'after.jpg', svg: bicycle },
      replies: [
        { text: '>>{0}\n>drop bars and a flower basket\nBuilt to win the race to the bakery.' },
        { text: 'Change the brake pads too, if you have not. Old ones look fine and grip like soap.' },
      ],
    },
    {
      subject: 'First night out alone',
      text: 'Fourteen kilometres in, and I had the whole lake to myself. What is the one thing you always regret leaving at home?',
      picture: { name: 'lake-at-six.jpg', svg: camp },
      replies: [
        { text: 'Dry socks that are only for sleeping in. They never leave the tent.' },
        { text: '>pack stove\n>pack gas\n>pack the good coffee\n>lighter is on the kitchen table' },
        { text: '>>{2}\nThis is why I own five lighters and can find none of them.' },
      ],
    },
    {
      subject: 'Does anyone still make mixtapes?',
      text: 'Fixed an old deck with a new belt and spent all evening on side A. No skipping and no shuffle, so the order really matters. I have 2:40 of tape left. What goes there?',
      picture: { name: 'side-a.jpg', svg: cassette },
      replies: [{ text: '>>{0}\nA song that lasts 2:45. It is traditional.' }],
    },
  ],
};
